package dev.headway.signal.gaze;

/** Hears of each fixation twice, in order: first of its onset, then of its end. */
@FunctionalInterface
public interface FixationListener {
    /** Reports an onset that will not be withdrawn, with the position of the gaze so far, in pixels. */
    default void started(long onsetNanos, double x, double y) {}

    /** Reports the whole fixation. */
    void ended(Fixation fixation);
}
