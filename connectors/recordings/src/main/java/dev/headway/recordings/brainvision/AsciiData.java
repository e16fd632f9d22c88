package dev.headway.recordings.brainvision;

import dev.headway.recordings.file.Decimals;
import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.file.Limits;
import dev.headway.recordings.file.Lines;
import dev.headway.recordings.file.Timeline;
import dev.headway.study.BadInputException;
import dev.headway.study.source.Cursor;
import dev.headway.study.source.Samples;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** BrainVision samples written as text. */
final class AsciiData {
    private static final String SECTION = "ASCII Infos";

    private final Path file;
    private final double[] scales;
    private final boolean byChannel;
    private final char decimalMark;
    private final int skipLines;
    private final int skipColumns;

    AsciiData(Path file, IniFile header, boolean byChannel, double[] scales) {
        this.file = file;
        this.scales = scales;
        this.byChannel = byChannel;
        decimalMark = header.choice(SECTION, "DecimalSymbol", ".", ",").charAt(0);
        skipLines = (int) header.number(SECTION, "SkipLines", "0", n -> n >= 0, "a count");
        skipColumns = (int) header.number(SECTION, "SkipColumns", "0", n -> n >= 0, "a count");
    }

    /** Returns the number of samples. */
    long scan(FileRecording.Builder out) {
        long lineCount = 0;
        long shortest = Long.MAX_VALUE;
        long longest = 0;
        try (Lines lines = open()) {
            for (double[] row = row(lines); row != null; row = row(lines)) {
                if (!byChannel && row.length != scales.length) {
                    out.lose("has %s values in line %s of its data where %s are due. It is read up to that line."
                            .formatted(row.length, lines.number(), scales.length));
                    break;
                }
                lineCount++;
                shortest = Math.min(shortest, row.length);
                longest = Math.max(longest, row.length);
            }
        }
        if (!byChannel) {
            return lineCount;
        }
        if (lineCount != scales.length || shortest != longest) {
            throw new BadInputException("%s must hold %s lines of equal length, one for each channel. Export it again."
                    .formatted(file, scales.length));
        }
        Limits.check(file, "values as text by channel", longest * lineCount, Limits.CHUNK_BYTES / Float.BYTES);
        return longest;
    }

    Cursor<Samples> samples(Timeline timeline, long total, double[] origins) {
        Lines lines = open();
        return new Cursor<>() {
            private long next;

            @Override
            public @Nullable Samples next() {
                int count =
                        (int) (byChannel ? total - next : Math.min(Limits.samplesPerRead(scales.length), total - next));
                if (count <= 0) {
                    return null;
                }
                next += count;
                return new Samples(timeline.times(next - count, count, 0), values(lines, count, origins));
            }

            @Override
            public void close() {
                lines.close();
            }
        };
    }

    private float[] values(Lines lines, int count, double[] origins) {
        int channels = scales.length;
        float[] values = new float[count * channels];
        for (int line = 0; line < (byChannel ? channels : count); line++) {
            double[] row = row(lines);
            if (row == null || row.length != (byChannel ? count : channels)) {
                throw new BadInputException(file + " changed while it was read. Run the command again.");
            }
            for (int i = 0; i < row.length; i++) {
                int channel = byChannel ? line : i;
                values[(byChannel ? i : line) * channels + channel] =
                        (float) (row[i] * scales[channel] - origins[channel]);
            }
        }
        return values;
    }

    private Lines open() {
        Lines lines = new Lines(file);
        int skipped = 0;
        while (skipped < skipLines && lines.next() != null) {
            skipped++;
        }
        return lines;
    }

    private double @Nullable [] row(Lines lines) {
        String line;
        do {
            line = lines.next();
        } while (line != null && line.isBlank());
        if (line == null) {
            return null;
        }
        double[] row = new double[line.length() / 2 + 1];
        int column = 0;
        for (int from = 0, to = 0; from < line.length(); from = ++to) {
            while (to < line.length() && line.charAt(to) > ' ' && (line.charAt(to) != ',' || decimalMark == ',')) {
                to++;
            }
            if (to > from && column++ >= skipColumns) {
                row[column - 1 - skipColumns] = Decimals.parse(line, from, to, decimalMark);
            }
        }
        return Arrays.copyOf(row, Math.max(0, column - skipColumns));
    }
}
