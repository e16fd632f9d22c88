package dev.headway.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Skips a test, with a reason, where something outside the project is missing. In CI it fails instead. */
public final class Needs {
    private Needs() {}

    /** Returns the project's root folder. */
    public static Path projectRoot() {
        return Path.of(System.getProperty("headway.root", ".")).toAbsolutePath().normalize();
    }

    /** Returns a file or folder under the {@code shared} folder that lies beside the project. */
    public static Path shared(String relativePath) {
        Path path = projectRoot().resolveSibling("shared").resolve(relativePath);
        that(Files.exists(path), "../shared/" + relativePath + " is missing");
        return path;
    }

    /** Returns the first of these programs that is on the {@code PATH}. */
    public static Path program(String... names) {
        String searchPath = Objects.requireNonNullElse(System.getenv("PATH"), "");
        Optional<Path> found = Stream.of(names)
                .flatMap(name -> Stream.of(searchPath.split(java.io.File.pathSeparator, -1))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        that(found.isPresent(), names[0] + " is not on the PATH");
        return found.orElseThrow();
    }

    /** Goes on only if {@code available}; {@code reason} says what is missing otherwise. */
    public static void that(boolean available, String reason) {
        if (!available && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(reason + ", and CI skips no test");
        }
        Assumptions.assumeTrue(available, reason);
    }
}
