package dev.headway.study.session;

import dev.headway.study.Nanos;
import dev.headway.study.source.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one source stream's timed samples into clock segments, blocks and gaps.
 *
 * <p>It decides sample by sample and looks only back, so segments and gaps are the same for any size of chunk.
 */
final class StreamCutter {
    /** A new segment starts when the current one is this far from the source's own times. */
    static final long TOLERANCE_NANOS = 20_000;
    /** Keeps a record well below Kafka's default limit of 1 MB. */
    private static final int MOST_VALUES = 100_000;

    private final List<ChannelMap.Route> routes = new ArrayList<>();
    private final List<Integer> ids = new ArrayList<>();
    private final double nominalPeriod;
    private final Consumer<Entry> out;

    private Entry.@Nullable Clock clock;
    private long index;
    private long lastNanos = Long.MIN_VALUE;
    private long gapEnd = Long.MIN_VALUE;
    private long errorNanos;
    private long reportedError;

    StreamCutter(ChannelMap map, int source, Consumer<Entry> out) {
        for (int id = 0; id < map.routes().size(); id++) {
            if (map.routes().get(id).source() == source) {
                routes.add(map.routes().get(id));
                ids.add(id);
            }
        }
        double rateHz = map.sources().get(source).rateHz();
        this.nominalPeriod = rateHz > 0 ? Nanos.SECOND / rateHz : 0;
        this.out = out;
    }

    void clockError(long nanos) {
        errorNanos = nanos;
    }

    /** Returns the time from which the stream would count as missing, if no further sample came. */
    long dueNanos(long sessionStart) {
        if (index == 0 || lastNanos < gapEnd) {
            return Math.max(gapEnd, sessionStart);
        }
        return clock != null ? clock.nanosAt(index) : lastNanos + Entry.Gap.HOLD_NANOS;
    }

    /** Whether a sample at this time would come after a gap. */
    boolean breaksAt(long nanos, long sessionStart) {
        return nanos - dueNanos(sessionStart) > nominalPeriod / 2;
    }

    void silence(long untilNanos, long sessionStart, String reason) {
        long from = dueNanos(sessionStart);
        if (untilNanos > from) {
            ids.forEach(id -> out.accept(new Entry.Gap(id, from, untilNanos, reason)));
            gapEnd = untilNanos;
            clock = null;
        }
    }

    /** Returns how many samples were left out because they lie inside a gap that is recorded already. */
    int samples(Samples samples, long sessionStart) {
        long[] nanos = samples.nanos();
        int late = 0;
        while (late < nanos.length && nanos[late] < gapEnd) {
            late++;
        }
        int from = late;
        int mostSamples = Math.max(1, MOST_VALUES / (samples.channels() + 2));
        for (int i = late; i < nanos.length; i++) {
            boolean gap = index > 0 && (breaksAt(nanos[i], sessionStart) || lastNanos < gapEnd);
            boolean cut = nominalPeriod > 0 && (gap || needsSegment(nanos[i]));
            if (gap || cut || i - from == mostSamples) {
                emit(samples, from, i);
                from = i;
            }
            if (gap) {
                silence(nanos[i], sessionStart, "samples were lost");
            }
            if (cut) {
                startSegment(nanos[i]);
            }
            lastNanos = clock != null ? clock.nanosAt(index) : Math.max(lastNanos, nanos[i]);
            nanos[i] = lastNanos;
            index++;
        }
        emit(samples, from, nanos.length);
        return late;
    }

    private boolean needsSegment(long nanos) {
        if (clock == null) {
            return true;
        }
        boolean errorChanged = Math.abs(errorNanos - reportedError) > Math.max(100_000, reportedError / 2);
        return errorChanged || Math.abs(nanos - clock.nanosAt(index)) > TOLERANCE_NANOS;
    }

    private void startSegment(long nanos) {
        double period = nominalPeriod;
        long start = nanos;
        if (clock != null) {
            // A clock that stepped back is caught up with at double speed, since time never moves back.
            start = Math.max(nanos, lastNanos + Math.round(nominalPeriod / 2));
            double measured = (nanos - clock.nanos()) / (double) (index - clock.index());
            period = Math.abs(measured / nominalPeriod - 1) < 0.05 ? measured : clock.periodNanos();
        }
        clock = new Entry.Clock(0, index, start, period, errorNanos);
        reportedError = errorNanos;
        for (int id : ids) {
            out.accept(new Entry.Clock(id, index, start, period, errorNanos));
        }
    }

    /** Emits the samples {@code [from, to)}, the last of which is the last one counted. */
    private void emit(Samples samples, int from, int to) {
        int count = to - from;
        if (count == 0) {
            return;
        }
        long[] nanos = nominalPeriod > 0 ? new long[0] : Arrays.copyOfRange(samples.nanos(), from, to);
        float[] all = samples.values();
        int width = samples.channels();
        for (int r = 0; r < routes.size(); r++) {
            int[] columns = routes.get(r).columns();
            float[] scales = routes.get(r).scales();
            float[] values = new float[count * columns.length];
            for (int i = 0; i < count; i++) {
                for (int c = 0; c < columns.length; c++) {
                    values[i * columns.length + c] = all[(from + i) * width + columns[c]] * scales[c];
                }
            }
            out.accept(new Entry.Block(ids.get(r), index - count, count, values, nanos));
        }
    }
}
