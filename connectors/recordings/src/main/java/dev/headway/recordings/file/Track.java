package dev.headway.recordings.file;

import dev.headway.study.Nanos;
import dev.headway.study.source.Cursor;
import dev.headway.study.source.Samples;
import dev.headway.study.source.SourceStream;

/**
 * One stream of a file.
 *
 * @param stream with the labels as they are stored, repeats included
 * @param declaredRateHz the rate that the file states, or 0
 * @param endNanos when the last sample's period ends
 */
public record Track(SourceStream stream, double declaredRateHz, long endNanos, Source source) {
    /** Opens a stream's samples. */
    public interface Source {
        /** Gives each channel's distance from its origin, taken before rounding: a float has few digits left beside 200 mV. */
        Cursor<Samples> open(double[] origins);
    }

    /** Returns the values themselves. */
    public Cursor<Samples> samples() {
        return source.open(new double[stream.channels().size()]);
    }

    /** Returns when the period of a stream's last sample ends. */
    public static long endOf(long lastNanos, double rateHz) {
        return lastNanos + (rateHz > 0 ? Nanos.ofSample(1, rateHz) : 1);
    }
}
