package dev.headway.signal.stats;

import dev.headway.signal.linalg.Checks;

/** The rate of events that come independently, such as false alarms. */
public final class PoissonRate {
    private PoissonRate() {}

    /** Returns events per unit of {@code exposure}, such as hours, with the exact interval of Garwood (1936). */
    public static Estimate of(long events, double exposure) {
        Checks.atLeast("The number of events", 0, events);
        Checks.positive("The exposure", exposure);
        double low = events == 0 ? 0 : gammaQuantile(events, 1 - Estimate.TAIL);
        return new Estimate(events / exposure, low / exposure, gammaQuantile(events + 1, Estimate.TAIL) / exposure);
    }

    private static double gammaQuantile(long shape, double upperTail) {
        return Tails.solve(
                mean -> Tails.chiSquare(2 * mean, 2.0 * shape), upperTail, 0, shape + 5 * Math.sqrt((double) shape));
    }
}
