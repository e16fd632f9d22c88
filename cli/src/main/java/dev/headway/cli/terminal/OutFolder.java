package dev.headway.cli.terminal;

import dev.headway.study.BadInputException;
import dev.headway.study.settings.Faults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The folder that {@code --out} names. It is checked with the other input, and made only when all of that is sound. */
public final class OutFolder {
    private OutFolder() {}

    public static void check(Path folder, Faults faults) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing)) {
            faults.add("--out " + folder + " cannot be a folder, since " + existing + " is a file.");
        } else if (!Files.isWritable(existing)) {
            faults.add("--out " + folder + " cannot be written. Name a folder that you can write to.");
        }
    }

    public static void create(Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInputException("--out " + folder + " cannot be made. Name a folder that you can write to.", e);
        }
    }
}
