package dev.headway.recordings.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The parts of a recording's file name. */
public final class FileNames {
    private FileNames() {}

    public static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    /** The extension in lower case, without its dot or a following {@code .gz}. */
    public static String extension(Path file) {
        String name = unzipped(file);
        int dot = name.lastIndexOf('.');
        return dot <= 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    /** The name without its extension. */
    public static String stem(Path file) {
        String name = unzipped(file);
        int dot = name.lastIndexOf('.');
        return dot <= 0 ? name : name.substring(0, dot);
    }

    /** Finds a file beside another. Letter case is ignored if it must be, since Windows ignores it. */
    public static Optional<Path> beside(Path file, String name) {
        List<Path> all = list(folderOf(file));
        return all.stream()
                .filter(path -> name(path).equals(name))
                .findFirst()
                .or(() -> all.stream()
                        .filter(path -> name(path).equalsIgnoreCase(name))
                        .findFirst())
                .map(path -> file.resolveSibling(path.getFileName()))
                .filter(Files::isRegularFile);
    }

    /** Returns the last part of a path that was written on any system. */
    public static String lastPart(String path) {
        return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    }

    public static Path folderOf(Path file) {
        return Objects.requireNonNullElse(file.toAbsolutePath().normalize().getParent(), file);
    }

    /** Returns what a folder holds, by name. */
    public static List<Path> list(Path folder) {
        try (Stream<Path> paths = Files.list(folder)) {
            return paths.sorted().toList();
        } catch (IOException e) {
            throw Failures.reading(folder, e);
        }
    }

    private static String unzipped(Path file) {
        return name(file).replaceFirst("(?i)(?<=.)[.]gz$", "");
    }
}
