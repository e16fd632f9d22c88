package dev.headway.recordings.stamps;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Finds where samples were lost in a window of stamps.
 *
 * <p>A hole is a step that is long beside both the period and the jitter, and after which the stamps stay late. A
 * sender that stalls and then catches up has lost nothing.
 */
final class HoleFinder {
    private static final int PERIOD_LAG = 64;
    private static final int JITTER_LAG = 16;
    private static final int LEAST_CONTEXT = 32;
    private static final double JITTERS = 5;

    private final long[] stamps;
    private final int count;
    private final double period;
    private final double threshold;

    HoleFinder(long[] stamps, int count) {
        this.stamps = stamps;
        this.count = count;
        double step = quantile(1, 0.5, nanos -> nanos);
        double stepJitter = quantile(1, 0.9, nanos -> Math.abs(nanos - step));
        int lag = Math.max(1, Math.min(PERIOD_LAG, count / 8));
        double mean = quantile(lag, 0.5, nanos -> nanos / lag);
        // Where nearly all steps are equal, they give the period even if holes are frequent.
        boolean steady = stepJitter < step / 100 && mean < 1.2 * step;
        period = steady ? step : mean;
        int jitterLag = Math.min(JITTER_LAG + 1, lag);
        double jitter = steady
                ? stepJitter
                : Math.max(stepJitter / 2, quantile(jitterLag, 0.75, nanos -> Math.abs(nanos - jitterLag * mean)));
        // No loss makes a step short, so the shortest step shows how far jitter goes.
        double shortfall = period - quantile(1, 0, nanos -> nanos);
        threshold = Math.max(Math.max(period / 2, 2 * shortfall), JITTERS * jitter);
    }

    /** Whether samples were lost just before this one. */
    boolean holeBefore(int index) {
        double excess = stamps[index] - stamps[index - 1] - period;
        if (excess <= threshold) {
            return false;
        }
        int context = (int) Math.min(count, Math.max(LEAST_CONTEXT, 3 * excess / period));
        double after = earliest(index, Math.min(count, index + context), index);
        return after - earliest(Math.max(0, index - LEAST_CONTEXT), index, index) > Math.max(threshold, excess / 2);
    }

    /** Delays only ever make stamps late, so the earliest against the period is the truest. */
    private double earliest(int from, int to, int origin) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = from; i < to; i++) {
            least = Math.min(least, stamps[i] - stamps[origin] - (i - origin) * period);
        }
        return least;
    }

    /** Takes a quantile over a spread of the steps of {@code lag} samples. */
    private double quantile(int lag, double share, DoubleUnaryOperator measure) {
        int stride = count > 1024 && share > 0 ? 7 : 1;
        double[] values = new double[Math.max(0, count - lag + stride - 1) / stride];
        Arrays.setAll(values, i -> measure.applyAsDouble((double) (stamps[i * stride + lag] - stamps[i * stride])));
        Arrays.sort(values);
        return values.length == 0 ? 0 : values[(int) (share * (values.length - 1))];
    }
}
