package dev.headway.analysis.figure;

import dev.headway.decoders.result.Finding;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws a finding as an HTML figure with its title and caption. */
public final class Figures {
    private static final int IMAGE_HEIGHT = 250;

    private Figures() {}

    public static String draw(Finding finding) {
        return draw(finding, new double[0][]);
    }

    /** The same, with each driver's own values as {@code [bar][driver]} behind a group's means. */
    public static String draw(Finding finding, double[][] each) {
        return Markup.fill(
                "<figure><h4>%s</h4>%s<figcaption>%s</figcaption></figure>\n",
                Markup.escape(finding.title()), body(finding, each), Markup.escape(finding.caption()));
    }

    private static String body(Finding finding, double[][] each) {
        if (finding instanceof Finding.Curves curves) {
            return curves.x().values().length == 0 || curves.series().isEmpty()
                    ? "<p class=\"none\">There are too few trials to show.</p>"
                    : LineChart.draw(curves);
        }
        if (finding instanceof Finding.Bars bars) {
            return DotChart.draw(bars, each);
        }
        if (finding instanceof Finding.Scalp scalp) {
            return ScalpChart.draw(scalp);
        }
        return finding instanceof Finding.Image image ? image(image) : confusion((Finding.Confusion) finding);
    }

    private static String image(Finding.Image image) {
        Canvas canvas = new Canvas(Canvas.WIDTH, IMAGE_HEIGHT, image.title());
        Scale x = cells(image.x().values(), 56, Canvas.WIDTH - 76);
        Scale y = cells(image.y().values(), IMAGE_HEIGHT - 42, 8);
        Colours colours = Colours.covering(image.values());
        colours.paint(canvas, image.values(), x.start(), y.end(), x.end() - x.start(), y.start() - y.end(), "cells");
        canvas.xAxis(x, y.start(), image.x().name());
        canvas.yAxis(y, x.start(), x.start() + 3, image.y().name());
        if (x.least() < 0 && x.most() > 0) {
            canvas.line("level", x.at(0), y.start(), x.at(0), y.end());
        }
        colours.key(canvas, x.end() + 22, y.end(), y.start() - y.end(), image.unit());
        return canvas.finish();
    }

    /** A scale on which evenly spaced values stand in the middle of their cells. */
    private static Scale cells(double[] values, double start, double end) {
        return Scale.covering(DoubleStream.of(values), 0.5 / Math.max(1, values.length - 1), start, end);
    }

    private static String confusion(Finding.Confusion matrix) {
        int size = matrix.classes().size();
        double cell = Math.min(64, 280.0 / Math.max(1, size));
        double left = 120;
        Canvas canvas = new Canvas(Canvas.WIDTH, (int) (size * cell * 0.65) + 46, matrix.title());
        for (int row = 0; row < size; row++) {
            double y = 4 + row * cell * 0.65;
            double total = Math.max(1, IntStream.of(matrix.counts()[row]).sum());
            for (int column = 0; column < size; column++) {
                int count = matrix.counts()[row][column];
                canvas.add(
                        "<rect class=\"count\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill-opacity=\"%.2f\"/>",
                        left + column * cell, y, cell, cell * 0.65, 0.04 + 0.55 * count / total);
                canvas.text("mid", left + (column + 0.5) * cell, y + cell * 0.325 + 4, String.valueOf(count));
            }
            canvas.text(
                    "end tick", left - 6, y + cell * 0.325 + 4, matrix.classes().get(row));
            canvas.text(
                    "mid tick",
                    left + (row + 0.5) * cell,
                    size * cell * 0.65 + 19,
                    matrix.classes().get(row));
        }
        canvas.text("mid", left + size * cell / 2, size * cell * 0.65 + 38, "Decoded");
        canvas.upright(44, 4 + size * cell * 0.325, "True");
        return canvas.finish();
    }
}
