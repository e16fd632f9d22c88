package dev.headway.signal.gaze;

/** The eyes resting at {@code (x, y)}, in pixels, during {@code [onsetNanos, endNanos)}. */
public record Fixation(long onsetNanos, long endNanos, double x, double y) {
    /** Returns how long it lasted. */
    public long durationNanos() {
        return endNanos - onsetNanos;
    }
}
