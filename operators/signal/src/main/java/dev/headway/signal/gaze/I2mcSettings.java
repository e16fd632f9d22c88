package dev.headway.signal.gaze;

import dev.headway.signal.linalg.Checks;
import java.time.Duration;

/**
 * The settings of {@link I2mc}.
 *
 * @param rateHz the tracker's nominal rate, from 20 to 10,000
 * @param maxGap the longest loss that is filled in, up to 1 s
 * @param maxJumpPixels a loss is not filled in if the gaze moved further than this during it
 * @param mergeTime neighbouring fixations are merged if closer than this, and than {@code mergePixels}
 * @param minDuration shorter fixations are dropped
 */
public record I2mcSettings(
        double rateHz,
        Duration maxGap,
        double maxJumpPixels,
        Duration mergeTime,
        double mergePixels,
        Duration minDuration) {
    static final Duration WINDOW = Duration.ofMillis(200);
    static final Duration STEP = Duration.ofMillis(20);

    /** Checks the limits. */
    public I2mcSettings {
        Checks.between("The gaze rate in Hz", 20, 10_000, rateHz);
        Checks.between("The longest filled loss in seconds", 0, 1, (double) maxGap.toNanos() / 1e9);
        Checks.positive("The largest filled jump in pixels", maxJumpPixels);
        Checks.atLeast("The merging time in nanoseconds", 0, mergeTime.toNanos());
        Checks.positive("The merging distance in pixels", mergePixels);
        Checks.atLeast("A fixation's minimum duration in nanoseconds", 0, minDuration.toNanos());
    }

    /** Returns the authors' defaults: 100 ms, 0.2 sqrt(2) screen widths, 30 ms, 30 pixels and 40 ms. */
    public static I2mcSettings of(double rateHz, double screenWidthPixels) {
        Checks.positive("The screen's width in pixels", screenWidthPixels);
        return new I2mcSettings(
                rateHz,
                Duration.ofMillis(100),
                0.2 * Math.sqrt(2) * screenWidthPixels,
                Duration.ofMillis(30),
                30,
                Duration.ofMillis(40));
    }

    double periodNanos() {
        return 1e9 / rateHz;
    }

    int samples(Duration duration) {
        return (int) Math.round((double) duration.toNanos() / periodNanos());
    }
}
