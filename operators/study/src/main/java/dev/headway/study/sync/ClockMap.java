package dev.headway.study.sync;

/**
 * Turns one clock's times into another's.
 *
 * @param offsetNanos what the other clock reads when this one reads zero
 * @param drift what the other clock gains for each unit of this one: 1e-6 is one part per million
 */
public record ClockMap(long offsetNanos, double drift) {
    public static final ClockMap SAME = new ClockMap(0, 0);

    public long apply(long nanos) {
        return offsetNanos + nanos + Math.round(nanos * drift);
    }

    /** Returns the map that applies this one and then {@code next}. */
    public ClockMap then(ClockMap next) {
        return new ClockMap(next.apply(offsetNanos), drift + next.drift + drift * next.drift);
    }
}
