package dev.headway.analysis.figure;

import dev.headway.decoders.result.Finding;
import dev.headway.study.settings.Range;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws curves. Each line has a colour and a dash of its own, so a print in grey still tells them apart. */
final class LineChart {
    private static final int HEIGHT = 250;
    private static final int STYLES = 7;
    /** More bands than this hide each other, so only the first line then shows its own. */
    private static final int MOST_BANDS = 2;

    private static final int MOST_DOTS = 16;
    private static final int MOST_POINTS = 400;

    private final Finding.Curves curves;
    private final Canvas canvas;
    private final Scale x;
    private final Scale y;
    private final boolean bands;

    private LineChart(Finding.Curves curves) {
        this.curves = curves;
        this.canvas = new Canvas(Canvas.WIDTH, HEIGHT, curves.title());
        this.bands =
                curves.series().stream().filter(series -> !series.control()).count() <= MOST_BANDS;
        this.x = Scale.covering(
                DoubleStream.of(curves.x().values()),
                curves.x().values().length <= MOST_DOTS ? 0.02 : 0,
                56,
                Canvas.WIDTH - 14);
        Scale lines = Scale.covering(
                DoubleStream.concat(
                        DoubleStream.of(curves.chance()),
                        curves.series().stream().flatMapToDouble(series -> DoubleStream.of(series.y()))),
                0,
                0,
                1);
        // The interval of a very few drivers can be so wide that it would flatten the lines, so it may be cut off.
        double reach = (lines.most() - lines.least())
                * (lines.least() >= 0 && lines.most() <= 1 && lines.most() > 0.9 ? 0 : 0.5);
        DoubleStream edges = curves.series().stream()
                .filter(this::banded)
                .flatMapToDouble(
                        series -> DoubleStream.concat(DoubleStream.of(series.low()), DoubleStream.of(series.high())))
                .map(edge -> Math.max(lines.least() - reach, Math.min(lines.most() + reach, edge)));
        this.y = Scale.covering(
                DoubleStream.concat(DoubleStream.of(lines.least(), lines.most()), edges), 0.04, HEIGHT - 42, 8);
    }

    static String draw(Finding.Curves curves) {
        return new LineChart(curves).draw();
    }

    private String draw() {
        for (Range range : curves.shaded()) {
            canvas.add(
                    "<rect class=\"shade\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>",
                    x.at(range.from()),
                    y.end(),
                    Math.max(1, x.at(range.to()) - x.at(range.from())),
                    y.start() - y.end());
        }
        canvas.yAxis(y, x.start(), x.end(), curves.yName());
        canvas.xAxis(x, y.start(), curves.x().name());
        if (x.least() < 0 && x.most() > 0 && curves.x().values()[0] < 0) {
            canvas.line("level", x.at(0), y.start(), x.at(0), y.end());
        }
        if (y.holds(curves.chance())) {
            canvas.line("level", x.start(), y.at(curves.chance()), x.end(), y.at(curves.chance()));
        }
        StringBuilder legend = new StringBuilder("<p class=\"legend\">");
        int[] counts = new int[2];
        for (Finding.Series series : curves.series()) {
            String style = series.control() ? "c" + counts[0]++ % 3 : "s" + counts[1]++ % STYLES;
            series(series, style);
            legend.append(Markup.fill(
                    "<span><svg viewBox=\"0 0 26 8\" aria-hidden=\"true\"><path class=\"line %s\" d=\"M0 4H26\"/></svg>%s</span>",
                    style, Markup.escape(series.name())));
        }
        if (!bands && curves.series().get(0).low().length > 0) {
            legend.append("<span class=\"fine\">Only the first line's interval is drawn.</span>");
        }
        return canvas.finish() + (curves.series().size() > 1 ? legend + "</p>" : "");
    }

    private boolean banded(Finding.Series series) {
        return series.low().length > 0
                && (bands
                        || series.control()
                        || series.name().equals(curves.series().get(0).name()));
    }

    private void series(Finding.Series series, String style) {
        int length = series.y().length;
        int stride = (length + MOST_POINTS - 1) / MOST_POINTS;
        int[] shown = IntStream.range(0, length).filter(i -> i % stride == 0).toArray();
        if (banded(series)) {
            int[] known = IntStream.of(shown)
                    .filter(i -> Double.isFinite(series.low()[i]) && Double.isFinite(series.high()[i]))
                    .toArray();
            int[] back = IntStream.range(0, known.length)
                    .map(i -> known[known.length - 1 - i])
                    .toArray();
            if (known.length > 1) {
                canvas.add(
                        "<path class=\"band %s\" d=\"%sL%sZ\"/>",
                        style,
                        path(known, series.high()),
                        path(back, series.low()).substring(1));
            }
        }
        canvas.add("<path class=\"line %s\" d=\"%s\"/>", style, path(shown, series.y()));
        for (int i = 0; length <= MOST_DOTS && i < length; i++) {
            if (Double.isFinite(series.y()[i])) {
                canvas.dot("dot " + style, x.at(curves.x().values()[i]), y.at(series.y()[i]), 2.2);
            }
        }
    }

    /** A missing value breaks the line. */
    private String path(int[] points, double[] values) {
        StringBuilder path = new StringBuilder();
        boolean drawing = false;
        for (int i : points) {
            if (Double.isFinite(values[i])) {
                path.append(drawing ? ' ' : 'M')
                        .append(Math.round(10 * x.at(curves.x().values()[i])) / 10.0)
                        .append(' ')
                        .append(Math.round(10 * y.at(values[i])) / 10.0);
            }
            drawing = Double.isFinite(values[i]);
        }
        return path.toString();
    }
}
