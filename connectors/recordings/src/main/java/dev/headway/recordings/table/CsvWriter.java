package dev.headway.recordings.table;

import dev.headway.recordings.file.Channels;
import dev.headway.recordings.file.Failures;
import dev.headway.recordings.file.FileNames;
import dev.headway.recordings.file.Text;
import dev.headway.study.CsvText;
import dev.headway.study.session.Entry;
import dev.headway.study.source.Cursor;
import dev.headway.study.source.Recording;
import dev.headway.study.source.Samples;
import dev.headway.study.source.SourceChannel;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a recording as comma-separated tables, with each row's time in seconds from the recording's time zero. A gap
 * is a jump in the times and a missing value an empty cell. No text can run as a spreadsheet formula.
 */
public final class CsvWriter {
    private static final String TIME = "time [s]";

    private CsvWriter() {}

    /**
     * Writes the first stream to {@code file}, each other one to {@code NAME_STREAM.csv} beside it, and the markers to
     * {@code NAME_markers.csv}. Returns the files, and last their {@link CsvIndex}.
     */
    public static List<Path> write(Recording recording, Path file) {
        List<Path> files = new ArrayList<>();
        List<String> names = FileNames.labels(Channels.streamNames(recording), "markers");
        Path markers = file.resolveSibling(FileNames.stem(file) + "_markers.csv");
        try {
            Files.createDirectories(FileNames.folderOf(file));
            for (int stream = 0; stream < names.size(); stream++) {
                files.add(
                        stream == 0
                                ? file
                                : file.resolveSibling(FileNames.stem(file) + "_" + names.get(stream) + ".csv"));
                writeStream(recording, stream, files.get(stream));
            }
            try (BufferedWriter out = Files.newBufferedWriter(markers);
                    Cursor<Entry.Marker> cursor = recording.markers()) {
                out.write(TIME + ",marker\n");
                for (Entry.Marker marker = cursor.next(); marker != null; marker = cursor.next()) {
                    out.write(Text.exactSeconds(marker.nanos()) + "," + CsvText.cell(marker.label(), ',') + "\n");
                }
            }
            files.add(markers);
            files.add(CsvIndex.write(recording, files));
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
        return files;
    }

    private static void writeStream(Recording recording, int stream, Path file) throws IOException {
        try (BufferedWriter out = Files.newBufferedWriter(file);
                Cursor<Samples> cursor = recording.samples(stream)) {
            out.write(TIME);
            for (SourceChannel channel : recording.streams().get(stream).channels()) {
                out.write(","
                        + CsvText.cell(
                                channel.label() + (channel.unit().isEmpty() ? "" : " [" + channel.unit() + "]"), ','));
            }
            out.write('\n');
            StringBuilder line = new StringBuilder();
            for (Samples samples = cursor.next(); samples != null; samples = cursor.next()) {
                for (int i = 0; i < samples.count(); i++) {
                    line.setLength(0);
                    line.append(Text.exactSeconds(samples.nanos()[i]));
                    for (int c = 0; c < samples.channels(); c++) {
                        line.append(',');
                        if (Float.isFinite(samples.value(i, c))) {
                            line.append(samples.value(i, c));
                        }
                    }
                    out.append(line.append('\n'));
                }
            }
        }
    }
}
