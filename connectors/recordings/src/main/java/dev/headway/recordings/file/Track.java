package dev.headway.recordings.file;

import dev.headway.study.Nanos;
import dev.headway.study.source.Cursor;
import dev.headway.study.source.Samples;
import dev.headway.study.source.SourceStream;
import java.util.function.Supplier;

/**
 * One stream of a file.
 *
 * @param stream with the labels as they are stored, repeats included
 * @param declaredRateHz the rate that the file states, or 0
 * @param endNanos when the last sample's period ends
 */
public record Track(SourceStream stream, double declaredRateHz, long endNanos, Supplier<Cursor<Samples>> samples) {

    /** Returns when the period of a stream's last sample ends. */
    public static long endOf(long lastNanos, double rateHz) {
        return lastNanos + (rateHz > 0 ? Nanos.ofSample(1, rateHz) : 1);
    }
}
