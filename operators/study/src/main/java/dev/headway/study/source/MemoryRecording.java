package dev.headway.study.source;

import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** A recording held in arrays, for signals that a program has made or converted. */
public final class MemoryRecording implements Recording {
    private final String name;
    private final List<SourceStream> streams = new ArrayList<>();
    private final List<Samples> samples = new ArrayList<>();
    private final List<Entry.Marker> markers = new ArrayList<>();

    public MemoryRecording(String name) {
        this.name = name;
    }

    /** Adds a stream whose {@code rows[sample][channel]} come at exactly its rate from time zero. */
    public MemoryRecording add(SourceStream stream, double[][] rows) {
        long[] nanos = new long[rows.length];
        Arrays.setAll(nanos, i -> Nanos.ofSample(i, stream.rateHz()));
        return add(stream, nanos, rows);
    }

    /** Adds a stream with a time for each row. */
    public MemoryRecording add(SourceStream stream, long[] nanos, double[][] rows) {
        int channels = stream.channels().size();
        float[] values = new float[rows.length * channels];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) rows[i / channels][i % channels];
        }
        streams.add(stream);
        samples.add(new Samples(nanos.clone(), values));
        return this;
    }

    public MemoryRecording mark(double seconds, String label) {
        markers.add(new Entry.Marker(Nanos.of(seconds), label));
        return this;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<SourceStream> streams() {
        return List.copyOf(streams);
    }

    @Override
    public Cursor<Samples> samples(int stream) {
        Samples all = samples.get(stream);
        return Cursor.of(List.of(new Samples(all.nanos().clone(), all.values().clone())));
    }

    @Override
    public Cursor<Entry.Marker> markers() {
        return Cursor.of(markers.stream()
                .sorted(Comparator.comparingLong(Entry.Marker::nanos))
                .toList());
    }

    @Override
    public long durationNanos() {
        long end = 0;
        for (int i = 0; i < streams.size(); i++) {
            long[] nanos = samples.get(i).nanos();
            double rateHz = streams.get(i).rateHz();
            end = Math.max(end, nanos[nanos.length - 1] + (rateHz > 0 ? Nanos.ofSample(1, rateHz) : 1));
        }
        return end;
    }
}
