package dev.headway.analysis.figure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Maps values onto a stretch of a figure, and picks round ticks. */
record Scale(double least, double most, double start, double end) {
    private static final int TICKS = 6;

    /** Covers the finite values, with {@code padding} of their range to spare on each side. */
    static Scale covering(DoubleStream values, double padding, double start, double end) {
        java.util.DoubleSummaryStatistics range =
                values.filter(Double::isFinite).summaryStatistics();
        if (range.getCount() == 0) {
            return new Scale(0, 1, start, end);
        }
        double length = range.getMax() - range.getMin();
        double spare = length > 1e-9 * Math.abs(range.getMax())
                ? padding * length
                : Math.max(0.05, 0.1 * Math.abs(range.getMax()));
        return new Scale(range.getMin() - spare, range.getMax() + spare, start, end);
    }

    /** The position of a value, held within the stretch. */
    double at(double value) {
        return start + (end - start) * Math.max(0, Math.min(1, (value - least) / (most - least)));
    }

    boolean holds(double value) {
        return value >= least && value <= most;
    }

    double[] ticks() {
        double rough = (most - least) / TICKS;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = power
                * DoubleStream.of(1, 2, 5, 10)
                        .filter(factor -> factor * power >= rough * 0.8)
                        .findFirst()
                        .orElse(10);
        return LongStream.rangeClosed((long) Math.ceil(least / step - 1e-9), (long) Math.floor(most / step + 1e-9))
                .mapToDouble(i -> i * step)
                .toArray();
    }

    static String label(double tick) {
        return new BigDecimal(tick, new MathContext(6))
                .stripTrailingZeros()
                .toPlainString()
                .replace('-', '−');
    }
}
