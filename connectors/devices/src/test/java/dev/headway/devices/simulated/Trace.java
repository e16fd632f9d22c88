package dev.headway.devices.simulated;

import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.stats.Descriptive;
import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import dev.headway.study.source.Samples;
import dev.headway.study.source.SourceStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One stream of a simulated run, read whole. */
record Trace(List<String> labels, double[] seconds, double[][] channels) {

    /** A run on the cheapest cap and rate, for a driver with the documented amplitudes. */
    static Simulation small(Protocol protocol, double minutes) {
        return small(protocol, minutes, 1);
    }

    static Simulation small(Protocol protocol, double minutes, double effect) {
        return Simulation.of(protocol, new SimulatedDriver(1, effect), 1)
                .withCap(Cap.STANDARD_19)
                .withEegRate(128)
                .withMinutes(minutes);
    }

    static Trace of(Simulation run, String stream) {
        SimulatedRig rig = run.recording();
        int index = rig.streams().stream().map(SourceStream::name).toList().indexOf(stream);
        List<Samples> chunks = new ArrayList<>();
        rig.samples(index).drain(chunks::add);
        List<String> labels = rig.streams().get(index).labels();
        double[] seconds = new double[chunks.stream().mapToInt(Samples::count).sum()];
        double[][] channels = new double[labels.size()][seconds.length];
        int at = 0;
        for (Samples chunk : chunks) {
            for (int n = 0; n < chunk.count(); n++, at++) {
                seconds[at] = Nanos.toSeconds(chunk.nanos()[n]);
                for (int channel = 0; channel < channels.length; channel++) {
                    channels[channel][at] = chunk.value(n, channel);
                }
            }
        }
        return new Trace(labels, seconds, channels);
    }

    static List<Entry.Marker> markers(Simulation run) {
        List<Entry.Marker> markers = new ArrayList<>();
        run.recording().markers().drain(markers::add);
        return markers;
    }

    /** Returns the times of the markers that match, but for those in the run's last 2 s. */
    static double[] times(Simulation run, String regex) {
        return markers(run).stream()
                .filter(marker -> marker.label().matches(regex))
                .mapToDouble(marker -> Nanos.toSeconds(marker.nanos()))
                .filter(time -> time < run.seconds - 2)
                .toArray();
    }

    double[] channel(String label) {
        return channels[labels.indexOf(label)];
    }

    /** Returns a channel against the average of the EEG channels. */
    double[] averageReferenced(String label) {
        int count = labels.indexOf("EOG-left");
        double[] values = channel(label).clone();
        for (int channel = 0; channel < count; channel++) {
            Matrices.addScaled(values, -1.0 / count, channels[channel]);
        }
        return values;
    }

    /** Runs that differ in one setting share their noise, so their difference is that setting's doing. */
    Trace minus(Trace other) {
        double[][] difference = new double[channels.length][];
        Arrays.setAll(difference, channel -> Matrices.difference(channels[channel], other.channels[channel]));
        return new Trace(labels, seconds, difference);
    }

    int indexAt(double time) {
        int found = Arrays.binarySearch(seconds, time);
        return found < 0 ? -found - 1 : found;
    }

    double[] between(double[] values, double from, double to) {
        return Arrays.copyOfRange(values, indexAt(from), indexAt(to));
    }

    double meanAt(double[] values, double[] events, double after) {
        return Arrays.stream(events)
                .map(event -> values[indexAt(event + after)])
                .average()
                .orElseThrow();
    }

    static double sd(double[] values) {
        return Descriptive.standardDeviation(values);
    }

    static double[] steps(double[] values) {
        return IntStream.range(1, values.length)
                .mapToDouble(i -> values[i] - values[i - 1])
                .toArray();
    }
}
