package dev.headway.recordings.gaze;

import dev.headway.recordings.file.Decimals;
import dev.headway.recordings.file.FileNames;
import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.file.Limits;
import dev.headway.recordings.file.Lines;
import dev.headway.recordings.file.Text;
import dev.headway.recordings.stamps.StampedFile;
import dev.headway.recordings.stamps.StampedRows;
import dev.headway.recordings.table.Row;
import dev.headway.recordings.table.Tally;
import dev.headway.study.Nanos;
import dev.headway.study.source.Modality;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads EyeLink's ASC text: samples of one or both eyes in blocks, and messages. A lone dot is a lost value. */
public final class EyeLink implements StampedRows {
    private static final Pattern MESSAGE = Pattern.compile("(?s)MSG\\s+(\\S+)\\s*(.*)");
    private static final List<String> EYES = List.of("LEFT", "RIGHT");

    /** What a SAMPLES line announces for the block that follows. */
    private record Block(List<String> eyes, double rateHz, boolean pixels) {
        static Block of(String line) {
            List<String> words = List.of(line.strip().split("\\s+", -1));
            int rate = words.indexOf("RATE") + 1;
            double rateHz = rate > 0 && rate < words.size() ? Decimals.parse(words.get(rate)) : 0;
            return new Block(
                    EYES.stream().filter(words::contains).toList(),
                    Limits.isRate(rateHz) ? rateHz : 0,
                    words.contains("GAZE"));
        }
    }

    private final Lines lines;
    private final List<String> eyes;
    private final Row row = new Row(' ', '.');
    private final Tally broken =
            new Tally("has sample lines that cannot be read, which are left out: %s, first in line %s (%s).");
    private Block block = new Block(List.of(), 0, true);
    private long lastStamp = Long.MIN_VALUE;
    private long nanos;
    private List<String> markers = List.of();

    private EyeLink(Path file, List<String> eyes) {
        this.lines = new Lines(file);
        this.eyes = eyes;
    }

    /** Whether one of the file's first lines is one that only EyeLink writes. */
    public static boolean wrote(Path file) {
        try (Lines lines = new Lines(file)) {
            for (String line = lines.next(); line != null && lines.number() < 50; line = lines.next()) {
                if (line.startsWith("** CONVERTED FROM")
                        || line.startsWith("** TYPE: EDF_FILE")
                        || line.matches("(MSG|START)\\s+\\d.*|SAMPLES\\s+(GAZE|HREF).*")) {
                    return true;
                }
            }
            return false;
        }
    }

    public static FileRecording read(Path file) {
        Set<Block> blocks = new LinkedHashSet<>();
        new Lines(file).drain(line -> {
            if (line.startsWith("SAMPLES") && blocks.size() < Limits.STREAMS) {
                blocks.add(Block.of(line));
            }
        });
        List<String> eyes = EYES.stream()
                .filter(eye -> blocks.stream().anyMatch(block -> block.eyes().contains(eye)))
                .toList();
        FileRecording.Builder out = FileRecording.builder(file, "EyeLink");
        if (eyes.isEmpty()) {
            out.warn(
                    "has no SAMPLES line, so only its messages are read. For gaze, convert it again with edf2asc, with samples and events.");
        }
        String unit = blocks.stream().allMatch(Block::pixels) ? "px" : "";
        List<SourceChannel> channels = new ArrayList<>();
        for (String eye : eyes) {
            Stream.of("_x", "_y", "_pupil")
                    .forEach(part -> channels.add(new SourceChannel(
                            eye.toLowerCase(Locale.ROOT) + part, part.equals("_pupil") ? "" : unit, Modality.GAZE)));
        }
        Stream.of("x", "y").forEach(label -> channels.add(new SourceChannel(label, unit, Modality.GAZE)));
        List<Double> rates = blocks.stream().map(Block::rateHz).distinct().toList();
        SourceStream stream = new SourceStream(FileNames.stem(file), rates.size() == 1 ? rates.get(0) : 0, channels);
        return new StampedFile(
                        file,
                        List.of(new StampedFile.Part(stream, StampedFile.Timing.STAMPED)),
                        () -> new EyeLink(file, eyes))
                .read(out, false);
    }

    @Override
    public boolean next() {
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (line.startsWith("SAMPLES")) {
                block = Block.of(line);
            } else if (line.startsWith("MSG")
                    ? message(line)
                    : !block.eyes().isEmpty() && !line.isEmpty() && Character.isDigit(line.charAt(0)) && sample(line)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public long nanos() {
        return nanos;
    }

    @Override
    public int stream() {
        return markers.isEmpty() ? 0 : -1;
    }

    @Override
    public void values(double[] values) {
        for (int eye = 0; eye < eyes.size(); eye++) {
            int at = block.eyes().indexOf(eyes.get(eye));
            for (int part = 0; part < 3; part++) {
                values[3 * eye + part] = at < 0 ? Double.NaN : row.number(1 + 3 * at + part);
            }
        }
        int end = 3 * eyes.size();
        values[end] = GazeColumns.mean(values[0], values[end - 3]);
        values[end + 1] = GazeColumns.mean(values[1], values[end - 2]);
    }

    @Override
    public List<String> markers() {
        return markers;
    }

    @Override
    public List<String> faults() {
        return Stream.concat(broken.report(), Stream.of(Lines.BROKEN_OFF).filter(fault -> lines.damaged()))
                .toList();
    }

    @Override
    public boolean damaged() {
        return !faults().isEmpty();
    }

    @Override
    public void close() {
        lines.close();
    }

    private boolean message(String line) {
        Matcher parts = MESSAGE.matcher(line);
        double millis = parts.matches() ? Decimals.parse(parts.group(1)) : Double.NaN;
        if (!Limits.isTime(millis / 1000)) {
            return false;
        }
        nanos = Math.round(millis * Nanos.MILLISECOND);
        markers = List.of(parts.group(2).strip());
        return true;
    }

    private boolean sample(String line) {
        row.split(line, false);
        double millis = row.number(0);
        if (!Limits.isTime(millis / 1000) || row.size() <= 3 * block.eyes().size()) {
            broken.add(lines.number(), () -> Text.quote(line));
            return false;
        }
        long stamp = Math.round(millis * Nanos.MILLISECOND);
        // At 2000 Hz, stamps in whole milliseconds come in equal pairs.
        nanos = stamp == lastStamp && block.rateHz() > 1000 ? stamp + Nanos.ofSample(1, block.rateHz()) : stamp;
        lastStamp = stamp;
        markers = List.of();
        return true;
    }
}
