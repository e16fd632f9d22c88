package dev.headway.signal.regression;

import dev.headway.signal.linalg.Checks;

/**
 * Evenly spaced lags in samples: {@code first, first + step, ...}. A positive lag is the past, so {@code (0, 10, 16)} at
 * 100 Hz reads the last 1.5 s. A forward model, from steering to the EEG before it, has negative lags.
 */
public record Lags(int first, int step, int count) {

    /** Checks the step and the count. */
    public Lags {
        Checks.atLeast("The lag step", 1, step);
        Checks.atLeast("The number of lags", 1, count);
    }

    /** Returns lag number {@code index}. */
    public int at(int index) {
        return first + index * step;
    }

    /** Returns the largest lag. */
    public int last() {
        return at(count - 1);
    }
}
