package dev.headway.recordings;

import dev.headway.recordings.bids.Bids;
import dev.headway.recordings.brainvision.BrainVisionReader;
import dev.headway.recordings.edf.EdfReader;
import dev.headway.recordings.eeglab.EeglabReader;
import dev.headway.recordings.file.ByteFile;
import dev.headway.recordings.file.FileNames;
import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.gaze.EyeLink;
import dev.headway.recordings.gaze.GazeExports;
import dev.headway.recordings.table.PlainTable;
import dev.headway.recordings.table.Table;
import dev.headway.recordings.xdf.XdfReader;
import dev.headway.study.BadInputException;
import dev.headway.study.Study;
import dev.headway.study.TableRule;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Tells a file's format by its name and its first bytes, and hands it to that reader. */
final class Formats {
    private static final Map<String, String> HEADERS =
            Map.of("eeg", "vhdr", "vmrk", "vhdr", "dat", "vhdr", "fdt", "set");

    private Formats() {}

    static FileRecording read(Path given, Study study, TableRule rule, boolean inSession) {
        Path file = mainFile(given);
        String start = start(file);
        return Bids.isData(file)
                ? Bids.read(file, inSession, () -> read(file, start, study, rule, inSession))
                : read(file, start, study, rule, inSession);
    }

    private static FileRecording read(Path file, String start, Study study, TableRule rule, boolean inSession) {
        String extension = FileNames.extension(file);
        if (start.startsWith("XDF:") || extension.equals("xdf") || extension.equals("xdfz")) {
            return XdfReader.read(file);
        }
        if (start.startsWith("\u001F\u008B") && Set.of("edf", "bdf", "set").contains(extension)) {
            throw new BadInputException(file + " is compressed. Unpack it with gunzip first.");
        }
        if (start.startsWith("\u00FFBIOSEMI") || Set.of("edf", "bdf", "rec").contains(extension)) {
            return EdfReader.read(file, study.triggerMask());
        }
        if (extension.equals("vhdr")) {
            return BrainVisionReader.read(file);
        }
        if (extension.equals("set")) {
            return EeglabReader.read(file);
        }
        refuseKnown(file, extension);
        if (EyeLink.wrote(file)) {
            return EyeLink.read(file);
        }
        Table table = Table.open(file, rule);
        return GazeExports.read(table, rule).orElseGet(() -> PlainTable.read(table, rule, study, inSession));
    }

    /** Returns the header of a data or marker file that has one beside it, else the file itself. */
    static Path mainFile(Path file) {
        String header = HEADERS.get(FileNames.extension(file));
        return header == null || !Files.isRegularFile(file)
                ? file
                : FileNames.beside(file, FileNames.stem(file) + "." + header).orElse(file);
    }

    private static String start(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder. Give one of the recordings in it.");
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new BadInputException(
                    file + " is a pipe or a device, and a recording is read more than once. Save it to a file first.");
        }
        if (Files.isSymbolicLink(file) && !Files.exists(file)) {
            throw new BadInputException(
                    file + " is a link to nothing. If it is from DataLad, fetch it with 'datalad get'.");
        }
        try (ByteFile bytes = new ByteFile(file)) {
            String start = new String(bytes.copy(0, 64), StandardCharsets.ISO_8859_1);
            if (start.isEmpty()) {
                throw new BadInputException(file + " is empty. Copy or download the recording again.");
            }
            if (start.startsWith("version https://git-lfs")) {
                throw new BadInputException(
                        "%s is a Git LFS pointer in place of the %s recording. Fetch it with 'git lfs pull'."
                                .formatted(file, FileNames.extension(file).toUpperCase(Locale.ROOT)));
            }
            return start;
        }
    }

    private static void refuseKnown(Path file, String extension) {
        String problem = switch (extension) {
            case "eeg", "vmrk", "fdt" ->
                "is one part of a recording whose ." + HEADERS.get(extension)
                        + " file is not beside it. Give that file.";
            case "xlsx", "xls", "ods" -> "is a spreadsheet. Save it as CSV.";
            case "ahdr", "amrk" -> "is in the V-Amp's own format. Export it from Analyzer as .vhdr.";
            case "yaml", "yml" -> "is a YAML file, not a recording. The study file goes first, and only once.";
            case "fif", "mat", "gdf", "cnt", "npz", "npy", "idf", "h5" ->
                "is in a format that Headway does not read. Export it as BrainVision, EDF or CSV.";
            default -> "";
        };
        if (!problem.isEmpty()) {
            throw new BadInputException(file + " " + problem);
        }
    }
}
