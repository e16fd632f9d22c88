package dev.headway.recordings.file;

import dev.headway.study.BadInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** Says in a user's words why the system could not read or write a file. */
public final class Failures {
    private Failures() {}

    public static BadInputException reading(Path file, IOException cause) {
        return new BadInputException(
                cause instanceof NoSuchFileException
                        ? file + " does not exist. Check the path."
                        : "%s cannot be read (%s). Check the file and its permissions.".formatted(file, reason(cause)),
                cause);
    }

    public static BadInputException writing(Path file, IOException cause) {
        return new BadInputException(
                "%s cannot be written (%s). Check the folder, its permissions and the free space."
                        .formatted(file, reason(cause)),
                cause);
    }

    private static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        return Objects.requireNonNullElse(cause.getMessage(), "it ends too early");
    }
}
