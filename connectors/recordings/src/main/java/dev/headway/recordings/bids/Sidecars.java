package dev.headway.recordings.bids;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.recordings.file.FileNames;
import dev.headway.recordings.file.Lines;
import dev.headway.recordings.file.Text;
import dev.headway.recordings.table.DateTimes;
import dev.headway.recordings.table.Table;
import dev.headway.recordings.table.TimeColumn;
import dev.headway.study.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The sidecars that apply to one data file, by the inheritance principle. */
final class Sidecars {
    private static final ObjectMapper JSON = new ObjectMapper();
    /** The data type's folder, the session's, the subject's and the root. */
    private static final int LEVELS = 4;

    private final BidsName data;
    /** From the root down. */
    private final Deque<Path> folders = new ArrayDeque<>();

    private final Set<Path> used = new LinkedHashSet<>();

    Sidecars(Path file) {
        data = BidsName.of(file);
        Path folder = FileNames.folderOf(file);
        for (int level = 0; level < LEVELS && folder != null; level++, folder = folder.getParent()) {
            folders.addFirst(folder);
            if (Files.exists(folder.resolve("dataset_description.json"))) {
                return;
            }
        }
        // Outside a data set, only the subject's own folders count.
        while (folders.size() > 1 && !FileNames.name(folders.getFirst()).startsWith("sub-")) {
            folders.removeFirst();
        }
    }

    /** The JSON sidecars merged, the lower key winning. */
    JsonNode json() {
        ObjectNode merged = JSON.createObjectNode();
        for (Path file : find(data.suffix(), "json")) {
            used.add(file);
            try {
                if (JSON.readTree(String.join("\n", Lines.readAll(file))) instanceof ObjectNode keys) {
                    merged.setAll(keys);
                }
            } catch (JsonProcessingException e) {
                throw new BadInputException(
                        "%s is not valid JSON: %s. Mend it.".formatted(file, Text.printable(e.getOriginalMessage())),
                        e);
            }
        }
        return merged;
    }

    /** The lowest table with this suffix. */
    Optional<Path> table(String suffix) {
        Optional<Path> lowest = find(suffix, "tsv").stream().reduce((higher, lower) -> lower);
        lowest.ifPresent(used::add);
        return lowest;
    }

    /** The sidecars that were asked for so far. */
    List<Path> used() {
        return List.copyOf(used);
    }

    /** When the file's first sample was taken, by {@code scans.tsv}. */
    Optional<Instant> acquired() {
        return table("scans").map(Table::records).orElse(List.of()).stream()
                .filter(row ->
                        FileNames.lastPart(row.getOrDefault("filename", "")).equals(FileNames.name(data.file())))
                .map(row -> new DateTimes().applyAsLong(row.getOrDefault("acq_time", "")))
                .filter(nanos -> nanos != TimeColumn.NONE)
                .map(Instant.EPOCH::plusNanos)
                .findFirst();
    }

    private List<Path> find(String suffix, String extension) {
        return folders.stream()
                .flatMap(folder -> FileNames.list(folder).stream()
                        .filter(file -> FileNames.extension(file).equals(extension))
                        .map(BidsName::of)
                        .filter(name -> name.suffix().equals(suffix) && name.covers(data))
                        .sorted(Comparator.comparingInt(name -> name.entities().size())))
                .map(BidsName::file)
                .toList();
    }
}
