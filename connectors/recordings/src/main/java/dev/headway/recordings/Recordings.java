package dev.headway.recordings;

import dev.headway.recordings.file.FileRecording;
import dev.headway.study.Study;
import dev.headway.study.TableRule;
import java.nio.file.Path;

/** Opens a recording, whatever its format. */
public final class Recordings {
    private static final Study NO_STUDY = Study.parse("study: none");

    private Recordings() {}

    /**
     * Opens a file by its own metadata alone. It is scanned once; the samples stay in it.
     *
     * @throws BadInputException if nothing in it can be read
     */
    public static FileRecording open(Path file) {
        return Formats.read(file, NO_STUDY, TableRule.OPEN, false);
    }

    /**
     * Opens one run of a study: the file, read by the study's rules for tables.
     *
     * @throws BadInputException if nothing in it can be read
     */
    public static FileRecording open(Path file, Study study) {
        return Formats.read(file, study, study.tables(), true);
    }
}
