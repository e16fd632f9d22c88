package dev.headway.recordings;

import dev.headway.recordings.bids.Bids;
import dev.headway.recordings.file.FileNames;
import dev.headway.recordings.table.CsvIndex;
import dev.headway.study.BadInputException;
import dev.headway.study.Study;
import dev.headway.study.SyncRule;
import dev.headway.study.settings.Spelling;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the further files that a study names for a run. */
final class Companions {
    private Companions() {}

    /** Returns the files that fit the pattern, the main file apart. */
    static List<Path> find(Path main, SyncRule.Companion companion) {
        String pattern = companion.pattern().replace('\\', '/');
        int slash = pattern.lastIndexOf('/') + 1;
        Path folder = main.resolveSibling(pattern.substring(0, slash)
                .replace("{name}", FileNames.stem(main))
                .replace("\0", ""));
        Path listed = folder.toAbsolutePath();
        if (!Files.isDirectory(listed)) {
            return List.of();
        }
        Pattern name = Pattern.compile(
                Stream.of(pattern.substring(slash).split("[*]+", -1))
                        .map(part -> Pattern.quote(part.replace("{name}", FileNames.stem(main))))
                        .collect(Collectors.joining(".*")),
                Pattern.CASE_INSENSITIVE);
        return FileNames.list(listed).stream()
                .filter(file -> name.matcher(FileNames.name(file)).matches())
                .map(file -> Formats.mainFile(folder.resolve(FileNames.name(file))))
                .filter(file -> !file.toAbsolutePath()
                        .normalize()
                        .equals(main.toAbsolutePath().normalize()))
                .distinct()
                .toList();
    }

    static Path one(Path main, SyncRule.Companion companion) {
        List<Path> found = find(main, companion);
        if (found.size() != 1) {
            throw new BadInputException(
                    "%s needs one file '%s' beside it, as 'sync.files' says, but has %s. Check the names."
                            .formatted(
                                    main,
                                    companion.pattern().replace("{name}", FileNames.stem(main)),
                                    Spelling.list(
                                            found.stream().map(FileNames::name).toList())));
        }
        return found.get(0);
    }

    /** Returns every file that is read as a part of this one's run. */
    static Stream<Path> all(Path main, Study study) {
        return Stream.concat(
                Stream.concat(
                        Bids.companions(main).stream(),
                        CsvIndex.of(main).stream().flatMap(index -> index.companions().stream())),
                study.sync().files().stream().flatMap(file -> find(main, file).stream()));
    }
}
