package dev.headway.recordings.edf;

import dev.headway.recordings.file.Channels;
import dev.headway.recordings.file.Failures;
import dev.headway.recordings.file.FileNames;
import dev.headway.recordings.file.Regridded;
import dev.headway.recordings.file.SampleFeed;
import dev.headway.recordings.file.Text;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Settings;
import dev.headway.study.settings.Spelling;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoField;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes a recording as continuous EDF+ with 16 bits, or as BDF+ with 24 where the file's name ends in {@code .bdf}.
 *
 * <p>Each stream keeps its rate (see {@link Regridded}). Gaps, and the padding of the last record, are filled and
 * annotated {@code BAD_ACQ_SKIP}, as MNE-Python does. Headway reads them back as gaps.
 */
public final class EdfWriter {
    static final String SKIP = "BAD_ACQ_SKIP";

    private static final int TIME_KEEPING_BYTES = 32;
    private static final int LONGEST_RECORD_SECONDS = 100;

    private final Regridded recording;
    private final List<SourceStream> streams;
    private final int width;
    private final double recordSeconds;
    private final long records;
    private final long fractionNanos;
    private final List<EdfScale> scales = new ArrayList<>();
    private final Deque<byte[]> annotations = new ArrayDeque<>();

    private EdfWriter(Regridded recording, int width) {
        this.recording = recording;
        this.streams = recording.streams();
        this.width = width;
        recordSeconds = recordSeconds();
        records = Math.max(1, (long) Math.ceil(Nanos.toSeconds(recording.durationNanos()) / recordSeconds - 1e-7));
        fractionNanos = EdfHeaderText.start(recording)
                .map(start -> start.get(ChronoField.MICRO_OF_SECOND) * 1000)
                .orElse(0);
    }

    /** Returns the one file that it wrote. */
    public static List<Path> write(Recording recording, Path file) {
        EdfWriter writer = new EdfWriter(
                new Regridded(recording, "EDF"), FileNames.extension(file).equals("bdf") ? 3 : 2);
        IntStream.range(0, writer.streams.size()).forEach(writer::measure);
        int annotationSamples = writer.annotate();
        try {
            Files.createDirectories(FileNames.folderOf(file));
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
                out.write(writer.header(annotationSamples));
                writer.writeRecords(out, annotationSamples);
            }
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
        return List.of(file);
    }

    /** The shortest whole number of seconds that holds a whole number of samples of every stream. */
    private double recordSeconds() {
        return IntStream.rangeClosed(1, LONGEST_RECORD_SECONDS)
                .filter(seconds -> streams.stream()
                        .allMatch(s -> Math.abs(s.rateHz() * seconds - Math.rint(s.rateHz() * seconds)) < 1e-6))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "%s has rates (%s Hz) that fit no EDF record of up to %s s. Write it as XDF or BrainVision."
                                .formatted(
                                        recording.name(),
                                        Spelling.list(streams.stream()
                                                .map(s -> Settings.plain(s.rateHz()))
                                                .toList()),
                                        LONGEST_RECORD_SECONDS)));
    }

    private int perRecord(int stream) {
        return (int) Math.round(streams.get(stream).rateHz() * recordSeconds);
    }

    private void measure(int stream) {
        List<String> labels = streams.get(stream).labels();
        List<DoubleSummaryStatistics> ranges =
                labels.stream().map(label -> new DoubleSummaryStatistics()).toList();
        boolean[] fractional = new boolean[labels.size()];
        recording.samples(stream).drain(samples -> {
            for (int i = 0; i < samples.values().length; i++) {
                float value = samples.values()[i];
                if (Float.isFinite(value)) {
                    ranges.get(i % fractional.length).accept(value);
                    fractional[i % fractional.length] |= value != Math.rint(value);
                }
            }
        });
        for (int c = 0; c < labels.size(); c++) {
            scales.add(EdfScale.of(
                    labels.get(c), ranges.get(c).getMin(), ranges.get(c).getMax(), !fractional[c], width));
        }
    }

    /** Queues the annotations, and returns how many samples of each record will hold them all. */
    private int annotate() {
        recording.markers().drain(marker -> annotations.add(list(marker.nanos(), 0, marker.label())));
        recording.gaps().forEach(gap -> annotations.add(list(gap.fromNanos(), gap.toNanos() - gap.fromNanos(), SKIP)));
        long padding = Nanos.of(records * recordSeconds) - recording.durationNanos();
        if (padding > 1000) {
            annotations.add(list(recording.durationNanos(), padding, SKIP));
        }
        long total = annotations.stream().mapToLong(list -> list.length).sum();
        int longest = annotations.stream().mapToInt(list -> list.length).max().orElse(0);
        return (int) ((TIME_KEEPING_BYTES + total / records + longest) / width + 1);
    }

    private byte[] list(long nanos, long durationNanos, String text) {
        long onset = nanos + fractionNanos;
        String duration = durationNanos == 0 ? "" : "\u0015" + Text.exactSeconds(durationNanos);
        return ((onset < 0 ? "" : "+") + Text.exactSeconds(onset) + duration + "\u0014" + Text.printable(text)
                        + "\u0014\0")
                .getBytes(StandardCharsets.UTF_8);
    }

    private byte[] header(int annotationSamples) {
        EdfHeaderText header = new EdfHeaderText(width);
        List<SourceChannel> channels = Channels.ofAllStreams(recording);
        for (int stream = 0, signal = 0; stream < streams.size(); stream++) {
            for (int c = 0; c < streams.get(stream).channels().size(); c++, signal++) {
                header.add(stream, channels.get(signal), scales.get(signal), perRecord(stream));
            }
        }
        header.addAnnotations(annotationSamples);
        return header.bytes(recording, records, recordSeconds);
    }

    private void writeRecords(OutputStream out, int annotationSamples) throws IOException {
        List<SampleFeed> feeds = IntStream.range(0, streams.size())
                .mapToObj(s -> new SampleFeed(recording.samples(s)))
                .toList();
        try {
            for (long record = 0; record < records; record++) {
                for (int s = 0, signal = 0;
                        s < streams.size();
                        signal += streams.get(s++).channels().size()) {
                    out.write(samples(feeds.get(s), s, signal));
                }
                ByteBuffer lists = ByteBuffer.allocate(annotationSamples * width);
                lists.put(list(Nanos.of(record * recordSeconds), 0, ""));
                while (!annotations.isEmpty() && annotations.getFirst().length <= lists.remaining()) {
                    lists.put(annotations.removeFirst());
                }
                out.write(lists.array());
            }
        } finally {
            feeds.forEach(SampleFeed::close);
        }
    }

    private byte[] samples(SampleFeed feed, int stream, int firstSignal) {
        int count = perRecord(stream);
        float[] row = new float[streams.get(stream).channels().size()];
        byte[] bytes = new byte[row.length * count * width];
        for (int i = 0; i < count; i++) {
            if (feed.nextNanos() == Long.MAX_VALUE) {
                Arrays.fill(row, Float.NaN);
            } else {
                feed.take(row);
            }
            for (int c = 0; c < row.length; c++) {
                int digital = scales.get(firstSignal + c).digital(row[c]);
                for (int b = 0; b < width; b++) {
                    bytes[(c * count + i) * width + b] = (byte) (digital >> (8 * b));
                }
            }
        }
        return bytes;
    }
}
