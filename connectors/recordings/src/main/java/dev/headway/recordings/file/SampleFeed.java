package dev.headway.recordings.file;

import dev.headway.study.source.Cursor;
import dev.headway.study.source.Samples;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands out a stream's samples by time, for writers that interleave streams. */
public final class SampleFeed implements AutoCloseable {
    private final Cursor<Samples> cursor;
    private @Nullable Samples chunk;
    private int at;

    public SampleFeed(Cursor<Samples> cursor) {
        this.cursor = cursor;
        this.chunk = cursor.next();
    }

    /** The time of the next sample, or the largest time after the last. */
    public long nextNanos() {
        return chunk == null ? Long.MAX_VALUE : chunk.nanos()[at];
    }

    public void takeBefore(long nanos, Consumer<Samples> out) {
        while (chunk != null && nextNanos() < nanos) {
            int to = at;
            while (to < chunk.count() && chunk.nanos()[to] < nanos) {
                to++;
            }
            out.accept(chunk.slice(at, to));
            advance(chunk, to);
        }
    }

    /** Copies the next sample's values into {@code row}, and moves on. */
    public void take(float[] row) {
        Samples current = Objects.requireNonNull(chunk, "no sample is left");
        System.arraycopy(current.values(), at * row.length, row, 0, row.length);
        advance(current, at + 1);
    }

    @Override
    public void close() {
        cursor.close();
    }

    private void advance(Samples current, int to) {
        at = to;
        if (at == current.count()) {
            chunk = cursor.next();
            at = 0;
        }
    }
}
