package dev.headway.recordings.file;

import dev.headway.study.BadInputException;

/** The largest things that a reader accepts. Each lies above real use, and is checked before memory is taken. */
public final class Limits {
    public static final int CHANNELS = 4096;
    public static final int STREAMS = 256;
    public static final int MARKERS = 1_000_000;
    public static final int MARKER_CHARACTERS = 32 << 20;
    public static final int HEADER_BYTES = 4 << 20;
    public static final int LINE_BYTES = 4 << 20;
    public static final int CHUNK_BYTES = 32 << 20;
    public static final int HOLES = 200_000;
    public static final double LEAST_RATE_HZ = 1e-4;
    public static final double MOST_RATE_HZ = 1e6;
    /** Times stay this close to a clock's zero, so that sums of them fit in 64 bits of nanoseconds. */
    public static final double SECONDS = 4.2e9;

    private static final int VALUES_PER_READ = 1 << 16;

    private Limits() {}

    /** Refuses a file that has more than {@code most} of something. */
    public static void check(Object file, String what, long count, long most) {
        if (count > most) {
            throw new BadInputException(
                    "%s has %s %s, and the limit is %s. If it is not damaged, save it again with fewer."
                            .formatted(file, count, what, most));
        }
    }

    public static boolean isRate(double rateHz) {
        return rateHz >= LEAST_RATE_HZ && rateHz <= MOST_RATE_HZ;
    }

    public static boolean isTime(double seconds) {
        return Math.abs(seconds) < SECONDS;
    }

    /** How many samples a cursor delivers at a time. */
    public static int samplesPerRead(int channels) {
        return Math.max(1, VALUES_PER_READ / (channels + 2));
    }
}
