package dev.headway.study.source;

import java.util.Arrays;

/**
 * Consecutive samples of one stream. The receiver owns the arrays.
 *
 * @param nanos each sample's time, never decreasing. In a stream with a rate they are free of jitter, so a step of more
 *     than one and a half periods means that samples were lost
 * @param values sample by sample, with the channels of one sample side by side; NaN where a value is missing
 */
public record Samples(long[] nanos, float[] values) {
    public Samples {
        if (nanos.length == 0 || values.length % nanos.length != 0) {
            throw new IllegalArgumentException(values.length + " values do not fill " + nanos.length + " samples");
        }
    }

    public int count() {
        return nanos.length;
    }

    public int channels() {
        return values.length / nanos.length;
    }

    public float value(int sample, int channel) {
        return values[sample * channels() + channel];
    }

    /** Returns the samples {@code [from, to)}. */
    public Samples slice(int from, int to) {
        return from == 0 && to == count()
                ? this
                : new Samples(
                        Arrays.copyOfRange(nanos, from, to),
                        Arrays.copyOfRange(values, from * channels(), to * channels()));
    }
}
