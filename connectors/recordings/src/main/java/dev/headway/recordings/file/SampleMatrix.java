package dev.headway.recordings.file;

import dev.headway.study.source.Cursor;
import dev.headway.study.source.Samples;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Binary samples with no framing, as BrainVision and EEGLAB store them.
 *
 * @param byChannel whether all of one channel comes before the next, and not all of one sample
 * @param scales the factor for each channel; not copied
 */
public record SampleMatrix(
        Path file, NumberType type, ByteOrder order, boolean byChannel, long samples, double[] scales) {

    public Cursor<Samples> open(Timeline timeline, double[] origins) {
        ByteFile bytes = new ByteFile(file);
        return new Cursor<>() {
            private long next;

            @Override
            public @Nullable Samples next() {
                int count = (int) Math.min(Limits.samplesPerRead(scales.length), samples - next);
                if (count <= 0) {
                    return null;
                }
                Samples read = new Samples(timeline.times(next, count, 0), values(bytes, next, count, origins));
                next += count;
                return read;
            }

            @Override
            public void close() {
                bytes.close();
            }
        };
    }

    private float[] values(ByteFile bytes, long first, int count, double[] origins) {
        int channels = scales.length;
        int size = type.bytes();
        float[] values = new float[count * channels];
        if (byChannel) {
            for (int c = 0; c < channels; c++) {
                ByteBuffer row = bytes.readOnly((c * samples + first) * size, count * size)
                        .order(order);
                for (int i = 0; i < count; i++) {
                    values[i * channels + c] = (float) (type.get(row, i * size) * scales[c] - origins[c]);
                }
            }
        } else {
            ByteBuffer rows = bytes.readOnly(first * channels * size, values.length * size)
                    .order(order);
            for (int i = 0; i < count; i++) {
                type.get(rows, i * channels * size, scales, origins, values, i * channels);
            }
        }
        return values;
    }
}
