package dev.headway.study;

/** Signal time is a count of nanoseconds; people read and write seconds. */
public final class Nanos {
    public static final long SECOND = 1_000_000_000L;
    public static final long MILLISECOND = 1_000_000L;

    private Nanos() {}

    public static long of(double seconds) {
        return Math.round(seconds * SECOND);
    }

    public static double toSeconds(long nanos) {
        return nanos / (double) SECOND;
    }

    /** Returns the time of a sample on a clock that ticks at exactly {@code rateHz} from zero. */
    public static long ofSample(long index, double rateHz) {
        return Math.round(index * (SECOND / rateHz));
    }
}
