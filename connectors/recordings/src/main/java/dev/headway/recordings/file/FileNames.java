package dev.headway.recordings.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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

    /** Returns the ASCII letters and digits of a name, which are safe in any file name, or {@code x} if it has none. */
    public static String label(String name) {
        String label = Normalizer.normalize(name, Normalizer.Form.NFD).replaceAll("[^A-Za-z0-9]", "");
        return label.isEmpty() ? "x" : label.substring(0, Math.min(label.length(), 60));
    }

    /** Returns labels for these names that differ from each other and from the {@code taken} ones, in any letter case. */
    public static List<String> labels(List<String> names, String... taken) {
        Set<String> used = new HashSet<>(List.of(taken));
        List<String> labels = new ArrayList<>();
        for (String name : names) {
            String label = label(name);
            for (int number = 2; !used.add(label.toLowerCase(Locale.ROOT)); number++) {
                label = label(name) + number;
            }
            labels.add(label);
        }
        return labels;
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
