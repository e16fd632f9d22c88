package dev.headway.recordings.file;

import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Puts streams on one regular grid from time zero, for formats that have one rate and no gaps.
 *
 * <p>A stream at the grid's rate keeps every sample unchanged while its clock stays within half a sample of the grid's.
 * Any other holds its latest value. Where a stream has nothing, the values are NaN.
 */
public final class Grid implements AutoCloseable {
    /** As in a session, a stream with no regular rate holds its last value for a second. */
    private static final long HOLD_NANOS = Nanos.SECOND;

    private final SampleFeed feed;
    private final float[] row;
    private final long holdNanos;
    private long rowNanos = Long.MIN_VALUE;

    public Grid(Recording recording, int stream) {
        SourceStream source = recording.streams().get(stream);
        feed = new SampleFeed(recording.samples(stream));
        row = new float[source.channels().size()];
        holdNanos = source.rateHz() > 0 ? Nanos.of(1.25 / source.rateHz()) : HOLD_NANOS;
    }

    /** Returns the index of the stream that sets the grid: the fastest regular one. */
    public static int leader(Recording recording, String format) {
        List<SourceStream> streams = recording.streams();
        return IntStream.range(0, streams.size())
                .boxed()
                .filter(i -> streams.get(i).rateHz() > 0)
                .max(Comparator.comparingDouble(i -> streams.get(i).rateHz()))
                .orElseThrow(() -> new BadInputException(
                        "%s has no stream with a regular rate, which %s needs. Write it as XDF or CSV."
                                .formatted(recording.name(), format)));
    }

    /**
     * Copies the latest sample before {@code nanos} into {@code values}, from {@code offset} on. Times must not go back.
     *
     * @return false if the stream has a gap there
     */
    public boolean before(long nanos, float[] values, int offset) {
        while (feed.nextNanos() < nanos) {
            rowNanos = feed.nextNanos();
            feed.take(row);
        }
        boolean present = rowNanos >= nanos - holdNanos;
        if (present) {
            System.arraycopy(row, 0, values, offset, row.length);
        } else {
            Arrays.fill(values, offset, offset + row.length, Float.NaN);
        }
        return present;
    }

    @Override
    public void close() {
        feed.close();
    }
}
