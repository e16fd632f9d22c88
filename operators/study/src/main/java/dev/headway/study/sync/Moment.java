package dev.headway.study.sync;

/**
 * Something that a device saw, on its own clock: a marker, or the edge of a pulse.
 *
 * @param kind only moments of one kind can be the same; an empty kind can be any
 */
public record Moment(long nanos, String kind) {
    public static final String RISE = "rise";
    public static final String FALL = "fall";

    boolean canBe(Moment other) {
        return kind.equals(other.kind) || kind.isEmpty() || other.kind.isEmpty();
    }

    /** Returns the moment as a sensor that is wired the other way round would see it. */
    Moment inverted() {
        return new Moment(nanos, kind.equals(RISE) ? FALL : kind.equals(FALL) ? RISE : kind);
    }
}
