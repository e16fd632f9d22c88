package dev.headway.decoders.sliding;

/** A marker that the recipe names, in a driver's run number {@code run}. */
record Stimulus(int run, long nanos, String name, Role role) {
    /** What the decoder should make of it. */
    enum Role {
        /** It should be detected. */
        POSITIVE,
        /** It resembles the positive class. It need not be detected, and is told apart if it is. */
        SIMILAR,
        /** It should not be detected, and is learned as such. */
        NEGATIVE
    }
}
