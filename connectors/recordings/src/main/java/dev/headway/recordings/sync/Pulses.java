package dev.headway.recordings.sync;

import dev.headway.recordings.file.Limits;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Spelling;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceStream;
import dev.headway.study.sync.EdgeDetector;
import dev.headway.study.sync.Moment;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Finds a recording's pulse train. */
final class Pulses {
    /** A pulse channel's edges. {@code quietLead} is how long it was recorded before the first. */
    record Train(int stream, List<Moment> edges, long quietLeadNanos) {

        /** Whether the recording began before the train did. */
        boolean seenStarting() {
            return edges.size() > 2
                    && quietLeadNanos > edges.get(2).nanos() - edges.get(0).nanos();
        }
    }

    private Pulses() {}

    /** Returns the train of each stream that has one of these channels. */
    static List<Train> of(Recording recording, List<String> names) {
        List<Train> trains = new ArrayList<>();
        for (int s = 0; s < recording.streams().size(); s++) {
            SourceStream stream = recording.streams().get(s);
            List<String> qualified = stream.labels().stream()
                    .map(label -> stream.name() + "/" + label)
                    .toList();
            int index = s;
            names.stream()
                    .mapToInt(name ->
                            Math.max(Spelling.indexOf(stream.labels(), name), Spelling.indexOf(qualified, name)))
                    .filter(channel -> channel >= 0)
                    .findFirst()
                    .ifPresent(channel -> trains.add(train(recording, index, channel)));
        }
        return trains;
    }

    /** The two levels are the third lowest and highest of each second's extremes, so that a spike or two do not set them. */
    private static Train train(Recording recording, int stream, int channel) {
        NavigableMap<Long, float[]> seconds = new TreeMap<>();
        long[] first = {Long.MAX_VALUE};
        recording.samples(stream).drain(samples -> {
            first[0] = Math.min(first[0], samples.nanos()[0]);
            for (int i = 0; i < samples.count(); i++) {
                float value = samples.value(i, channel);
                if (Float.isFinite(value)) {
                    float[] range = seconds.computeIfAbsent(
                            samples.nanos()[i] / Nanos.SECOND, second -> new float[] {value, value});
                    range[0] = Math.min(range[0], value);
                    range[1] = Math.max(range[1], value);
                }
            }
        });
        int spikes = Math.min(2, seconds.size() / 10);
        double low = seconds.values().stream()
                .mapToDouble(range -> range[0])
                .sorted()
                .skip(spikes)
                .findFirst()
                .orElse(0);
        double high = -seconds.values().stream()
                .mapToDouble(range -> -range[1])
                .sorted()
                .skip(spikes)
                .findFirst()
                .orElse(0);
        double rateHz = recording.streams().get(stream).rateHz();
        EdgeDetector detector = new EdgeDetector(low, high, rateHz > 0 ? Nanos.of(1.5 / rateHz) : Nanos.SECOND / 4);
        List<Moment> edges = new ArrayList<>();
        recording.samples(stream).drain(samples -> {
            for (int i = 0; i < samples.count(); i++) {
                detector.step(samples.nanos()[i], samples.value(i, channel), edges::add);
            }
            Limits.check(recording.name(), "or more edges in its pulse channel", edges.size(), Limits.HOLES);
        });
        return new Train(stream, edges, edges.isEmpty() ? 0 : edges.get(0).nanos() - first[0]);
    }
}
