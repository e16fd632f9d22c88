package dev.headway.signal.stats;

/** A value with its two-sided 95% confidence interval. An end is infinite where the data cannot bound it. */
public record Estimate(double value, double low, double high) {
    /** The probability left beyond each end. */
    static final double TAIL = 0.025;
}
