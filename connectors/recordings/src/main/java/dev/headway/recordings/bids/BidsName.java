package dev.headway.recordings.bids;

import dev.headway.recordings.file.FileNames;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A BIDS file name: entities such as {@code sub-01}, then a suffix such as {@code eeg}. */
record BidsName(Path file, Map<String, String> entities, String suffix) {
    static BidsName of(Path file) {
        List<String> parts = List.of(FileNames.stem(file).split("_", -1));
        Map<String, String> entities = new LinkedHashMap<>();
        for (String part : parts.subList(0, parts.size() - 1)) {
            int dash = part.indexOf('-');
            entities.put(dash < 0 ? part : part.substring(0, dash), part.substring(dash + 1));
        }
        return new BidsName(file, entities, parts.get(parts.size() - 1));
    }

    /** Whether this name has no entity that the other lacks. */
    boolean covers(BidsName other) {
        return other.entities.entrySet().containsAll(entities.entrySet());
    }

    /** Whether both were recorded together. */
    boolean sameRun(BidsName other) {
        return Stream.of("sub", "ses", "task", "acq", "run")
                .allMatch(key -> Objects.equals(entities.get(key), other.entities.get(key)));
    }
}
