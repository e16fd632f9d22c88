package dev.headway.recordings;

import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import dev.headway.study.source.MemoryRecording;
import dev.headway.study.source.Modality;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Small recordings to write, and ways to look at what was read. */
public final class Fixtures {
    private Fixtures() {}

    /** EEG at 250 Hz with a gap from 2 s to 3 s, telemetry at 50 Hz, uneven gaze, and awkward markers. */
    public static MemoryRecording drive() {
        Random random = new Random(7);
        long[] eeg = LongStream.range(0, 1000)
                .map(i -> (i + (i < 500 ? 0 : 250)) * 4_000_000)
                .toArray();
        long[] gaze = LongStream.range(0, 100)
                .map(i -> i * 49_000_000 + random.nextInt(40_000_000))
                .toArray();
        return new MemoryRecording("drive")
                .add(stream("amp", 250, "uV", Modality.EEG, "Fz", "Cz", "Pz"), eeg, noise(random, 1000, 3))
                .add(stream("car", 50, "deg", Modality.TELEMETRY, "steering"), noise(random, 250, 1))
                .add(stream("eye", 0, "px", Modality.GAZE, "x", "y"), gaze, noise(random, 100, 2))
                .mark(0.5, "go")
                .mark(1.2, "=left, then \"right\" <\u00FC>")
                .mark(3.5, "Stimulus/S  2");
    }

    public static SourceStream stream(
            String name, double rateHz, String unit, @Nullable Modality modality, String... labels) {
        return new SourceStream(
                name,
                rateHz,
                Stream.of(labels)
                        .map(label -> new SourceChannel(label, unit, modality))
                        .toList());
    }

    public static double[][] noise(Random random, int samples, int channels) {
        return IntStream.range(0, samples)
                .mapToObj(i -> random.doubles(channels, -100, 100).toArray())
                .toArray(double[][]::new);
    }

    public static long[] times(Recording recording, int stream) {
        LongStream.Builder times = LongStream.builder();
        recording
                .samples(stream)
                .drain(samples -> Arrays.stream(samples.nanos()).forEach(times));
        return times.build().toArray();
    }

    public static double[] values(Recording recording, int stream, int channel) {
        DoubleStream.Builder values = DoubleStream.builder();
        recording
                .samples(stream)
                .drain(samples ->
                        IntStream.range(0, samples.count()).forEach(i -> values.add(samples.value(i, channel))));
        return values.build().toArray();
    }

    public static List<Entry.Marker> markers(Recording recording) {
        List<Entry.Marker> markers = new ArrayList<>();
        recording.markers().drain(markers::add);
        return markers;
    }

    public static Entry.Marker marker(double seconds, String label) {
        return new Entry.Marker(Nanos.of(seconds), label);
    }

    public static Path write(Path file, String text) {
        return write(file, text.getBytes(StandardCharsets.UTF_8));
    }

    public static Path write(Path file, byte[] bytes) {
        try {
            Files.createDirectories(file.getParent());
            return Files.write(file, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
