package dev.headway.study.sync;

import java.util.function.Consumer;

/**
 * Finds the edges of a two-level signal, sample by sample. An edge counts once the signal has gone from below 30 % of
 * its swing to above 70 %, or back, and is timed where it last crossed the middle, between two samples.
 */
public final class EdgeDetector {
    private static final double HYSTERESIS = 0.2;

    private final double middle;
    private final double margin;
    private final long longestStepNanos;
    private int level;
    private long lastNanos;
    private double lastValue = Double.NaN;
    private long crossingNanos;

    /** Starts at no level. An edge within a step longer than {@code longestStepNanos} has no known time, and is left out. */
    public EdgeDetector(double low, double high, long longestStepNanos) {
        this.middle = (low + high) / 2;
        this.margin = HYSTERESIS * (high - low);
        this.longestStepNanos = longestStepNanos;
    }

    public void step(long nanos, double value, Consumer<Moment> edges) {
        if (Double.isNaN(lastValue) || Double.isNaN(value) || nanos - lastNanos > longestStepNanos) {
            level = 0;
        } else if ((lastValue < middle) != (value < middle)) {
            crossingNanos = lastNanos + Math.round((nanos - lastNanos) * (middle - lastValue) / (value - lastValue));
        }
        int now = value > middle + margin ? 1 : value < middle - margin ? -1 : level;
        if (now * level < 0) {
            edges.accept(new Moment(crossingNanos, now > 0 ? Moment.RISE : Moment.FALL));
        }
        level = now;
        lastNanos = nanos;
        lastValue = value;
    }
}
