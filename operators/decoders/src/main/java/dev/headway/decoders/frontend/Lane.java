package dev.headway.decoders.frontend;

import dev.headway.signal.filter.LookAheadFilter;
import dev.headway.signal.filter.Sections;
import dev.headway.study.session.Entry;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The frames of a lane: the last few seconds in a live session, and all of them in a finished run. */
public final class Lane {
    private final LaneSpec spec;
    private final Sections backward;
    private final int lookAheadFrames;
    private final int[] streams;
    private final Track[] tracks;
    /** For each track, where its channels stand among the lane's. */
    private final int[][] positions;

    Lane(LaneSpec spec, Channels channels) {
        this.spec = spec;
        this.backward = spec.backward();
        this.lookAheadFrames = spec.frames(spec.delaySeconds());
        List<Channels.Place> places =
                spec.channels().stream().map(channels::placeOf).toList();
        this.streams =
                places.stream().mapToInt(Channels.Place::stream).distinct().toArray();
        this.tracks = new Track[streams.length];
        this.positions = new int[streams.length][];
        for (int t = 0; t < streams.length; t++) {
            int stream = streams[t];
            positions[t] = IntStream.range(0, places.size())
                    .filter(c -> places.get(c).stream() == stream)
                    .toArray();
            int[] columns =
                    IntStream.of(positions[t]).map(c -> places.get(c).column()).toArray();
            tracks[t] = new Track(spec, channels.streams().get(stream), columns);
        }
    }

    private Lane(Lane original) {
        spec = original.spec;
        backward = original.backward;
        lookAheadFrames = original.lookAheadFrames;
        streams = original.streams;
        positions = original.positions;
        tracks = Stream.of(original.tracks).map(Track::copy).toArray(Track[]::new);
    }

    public LaneSpec spec() {
        return spec;
    }

    /** Every frame before this one is decided, as present or missing. Very negative until every stream has begun. */
    public long nextFrame() {
        long next = Long.MAX_VALUE;
        for (Track track : tracks) {
            next = Math.min(next, track.frames().next());
        }
        return next;
    }

    /** Returns a frame before which none from {@code from} on is present, to pass over a long gap at once. */
    public long nextPresent(long from) {
        long present = from;
        for (Track track : tracks) {
            present = Math.max(present, track.frames().nextPresent(from));
        }
        return present;
    }

    /** The worst state among {@code count} frames and the look-ahead after them. */
    public Coverage coverage(long first, int count) {
        Coverage coverage = Coverage.USABLE;
        for (Track track : tracks) {
            coverage = coverage.worse(track.frames().coverage(first, count + lookAheadFrames));
        }
        return coverage;
    }

    /** The time of the last sample that a usable window ending with this frame depends on. */
    public long usedNanos(long lastFrame) {
        long used = Long.MIN_VALUE;
        for (Track track : tracks) {
            used = Math.max(used, track.frames().usedNanos(lastFrame + lookAheadFrames));
        }
        return used;
    }

    /** Returns one frame that is present, with no look-ahead pass. The caller does not change it. */
    public float[] frame(long frame) {
        if (tracks.length == 1) {
            return tracks[0].frames().row(frame);
        }
        float[] row = new float[spec.channels().size()];
        for (int t = 0; t < tracks.length; t++) {
            float[] part = tracks[t].frames().row(frame);
            for (int c = 0; c < part.length; c++) {
                row[positions[t][c]] = part[c];
            }
        }
        return row;
    }

    /** Returns a usable window as a new {@code [frame][channel]} array, after the look-ahead pass if there is one. */
    public double[][] window(long first, int count) {
        double[][] rows = new double[count + lookAheadFrames][spec.channels().size()];
        for (int i = 0; i < rows.length; i++) {
            float[] frame = frame(first + i);
            double[] row = rows[i];
            for (int c = 0; c < row.length; c++) {
                row[c] = frame[c];
            }
        }
        return lookAheadFrames == 0 ? rows : LookAheadFilter.apply(backward, rows, lookAheadFrames);
    }

    void accept(int stream, long[] nanos, float[] values) {
        for (int t = 0; t < tracks.length; t++) {
            if (streams[t] == stream) {
                tracks[t].accept(nanos, values);
            }
        }
    }

    void gap(Entry.Gap gap) {
        for (int t = 0; t < tracks.length; t++) {
            if (streams[t] == gap.stream()) {
                tracks[t].gap(gap.fromNanos(), gap.toNanos());
            }
        }
    }

    void forgetBefore(long nanos) {
        for (Track track : tracks) {
            track.frames().forgetBefore(spec.frameAt(nanos));
        }
    }

    void finishRun() {
        if (spec.zeroPhase()) {
            for (Track track : tracks) {
                track.frames().filterBackward(backward);
            }
        }
    }

    Lane copy() {
        return new Lane(this);
    }

    void writeState(DataOutput out) throws IOException {
        for (Track track : tracks) {
            track.writeState(out);
        }
    }

    void readState(DataInput in) throws IOException {
        for (Track track : tracks) {
            track.readState(in);
        }
    }
}
