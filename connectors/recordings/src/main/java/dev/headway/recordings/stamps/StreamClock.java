package dev.headway.recordings.stamps;

import dev.headway.recordings.file.Timeline;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The times that a stamped stream's samples are given, on the file's own clock.
 *
 * @param timeline the fitted clock, or null where the stamps are kept
 * @param rateHz the nominal rate, or 0
 * @param measuredRateHz the rate that the stamps show, or NaN
 */
public record StreamClock(
        @Nullable Timeline timeline,
        double rateHz,
        double measuredRateHz,
        long samples,
        long firstNanos,
        long endNanos) {

    /** Returns a function that turns each chunk's stamps, in file order, into times from {@code zeroNanos}. */
    public UnaryOperator<long[]> times(long zeroNanos) {
        return new UnaryOperator<>() {
            private final ForwardStamps forward = new ForwardStamps();
            private long index;

            @Override
            public long[] apply(long[] stamps) {
                index += stamps.length;
                if (timeline != null) {
                    return timeline.times(index - stamps.length, stamps.length, zeroNanos);
                }
                long[] nanos = new long[stamps.length];
                for (int i = 0; i < nanos.length; i++) {
                    nanos[i] = forward.monotonic(stamps[i]) - zeroNanos;
                }
                return nanos;
            }
        };
    }
}
