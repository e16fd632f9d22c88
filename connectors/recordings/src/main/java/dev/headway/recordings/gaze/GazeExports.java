package dev.headway.recordings.gaze;

import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.table.Table;
import dev.headway.study.TableRule;
import java.util.Optional;

/** Recognises an eye tracker's table by its column titles. */
public final class GazeExports {
    private GazeExports() {}

    /** Returns nothing for a table that no known eye tracker wrote. */
    public static Optional<FileRecording> read(Table table, TableRule rule) {
        return Smi.read(table).or(() -> Tobii.read(table, rule)).or(() -> PupilLabs.read(table));
    }
}
