package dev.headway.recordings.edf;

import dev.headway.recordings.file.ByteFile;
import dev.headway.recordings.file.Limits;
import dev.headway.recordings.file.Timeline;
import dev.headway.study.Study;
import dev.headway.study.source.Cursor;
import dev.headway.study.source.Samples;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the signals of one rate. */
final class EdfCursor implements Cursor<Samples> {
    private final ByteFile bytes;
    private final EdfHeader header;
    private final List<EdfSignal> signals;
    private final Timeline timeline;
    private final int perRecord;
    private final int recordBytes;
    private final long total;
    private final double[] origins;
    private long next;

    EdfCursor(Path file, EdfHeader header, List<EdfSignal> signals, Timeline timeline, long records, double[] origins) {
        this.bytes = new ByteFile(file);
        this.header = header;
        this.signals = signals;
        this.timeline = timeline;
        this.perRecord = signals.get(0).samples();
        this.recordBytes = header.recordBytes();
        this.total = records * perRecord;
        this.origins = origins;
    }

    @Override
    public @Nullable Samples next() {
        int channels = signals.size();
        int count = (int) Math.min(Limits.samplesPerRead(channels), total - next);
        if (count <= 0) {
            return null;
        }
        long[] nanos = timeline.times(next, count, 0);
        float[] values = new float[count * channels];
        int first = signals.get(0).offset();
        int span = signals.get(channels - 1).offset() + perRecord * header.width() - first;
        for (int done = 0; done < count; ) {
            int within = (int) (next % perRecord);
            int length = Math.min(count - done, perRecord - within);
            ByteBuffer record = bytes.readOnly(header.bytes() + next / perRecord * recordBytes + first, span);
            for (int c = 0; c < channels; c++) {
                EdfSignal signal = signals.get(c);
                int at = record.arrayOffset() + signal.offset() - first + within * header.width();
                convert(signal, record.array(), at, length, values, done * channels + c);
            }
            done += length;
            next += length;
        }
        return new Samples(nanos, values);
    }

    @Override
    public void close() {
        bytes.close();
    }

    private void convert(EdfSignal signal, byte[] stored, int from, int length, float[] values, int offset) {
        int width = header.width();
        int stride = signals.size();
        double gain = signal.status() ? 1 : signal.gain();
        double zero = (signal.status() ? 0 : signal.zero()) - origins[offset % stride];
        int mask = signal.status() ? Study.ALL_TRIGGER_BITS : -1;
        int missing = header.own() ? -(1 << (8 * width - 1)) : Integer.MIN_VALUE;
        for (int i = 0, at = from; i < length; i++, at += width) {
            int digital = width == 2
                    ? (stored[at] & 0xFF) | (stored[at + 1] << 8)
                    : (stored[at] & 0xFF) | ((stored[at + 1] & 0xFF) << 8) | (stored[at + 2] << 16);
            values[offset + i * stride] = digital == missing ? Float.NaN : (float) ((digital & mask) * gain + zero);
        }
    }
}
