package dev.headway.jobs.fleet;

/**
 * What one record adds to its window.
 *
 * @param session empty for a reject
 * @param latencyMs NaN where unknown
 * @param judged the session's decisions with a known truth so far
 * @param right how many of those were right
 */
public record Observation(
        Kind kind,
        String study,
        String rig,
        String session,
        String driver,
        boolean simulated,
        double latencyMs,
        long judged,
        long right) {

    /** A sign of life is a quality record: the session is active, whether or not it gives events. */
    public enum Kind {
        EVENT,
        ABSTENTION,
        SIGN_OF_LIFE,
        REJECT
    }
}
