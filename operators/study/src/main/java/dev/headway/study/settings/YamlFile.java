package dev.headway.study.settings;

import dev.headway.study.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a YAML file in whichever encoding an editor saved it. */
public final class YamlFile {
    public static final int MOST_BYTES = 1 << 20;

    private YamlFile() {}

    /**
     * Reads a file of keys.
     *
     * @param faults gets each fault that is found now, or later when a setting is asked for
     * @throws BadInputException if the file cannot be read at all
     */
    public static Settings read(Path file, Faults faults) {
        return Settings.root(YamlTree.parse(file.toString(), text(file), true, faults), faults);
    }

    /** Reads text that was not typed into a file of the user's, so that its line numbers would help nobody. */
    public static Settings parse(String origin, String text, Faults faults) {
        return Settings.root(YamlTree.parse(origin, text, false, faults), faults);
    }

    private static String text(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(
                    Files.isDirectory(file)
                            ? file + " is a folder. Give the YAML file itself."
                            : file + " does not exist. Check the path.");
        }
        try {
            if (Files.size(file) > MOST_BYTES) {
                throw new BadInputException(
                        file
                                + " is larger than the limit of 1 MB for a YAML file. If it is a recording, the study file goes before it.");
            }
            String text = decode(Files.readAllBytes(file));
            // Word processors and web pages leave no-break spaces and curly quotes, which YAML takes for letters.
            return text.replace("\uFEFF", "")
                    .replace('\u00A0', ' ')
                    .replaceAll("(?m)(^|[\\s\\[{,])[“„]([^\"“”\\n]*)[”“](?=\\s*(?:[,\\]}:#]|$))", "$1\"$2\"")
                    .replaceAll("\r+\n?", "\n");
        } catch (IOException e) {
            throw new BadInputException(file + " cannot be read (" + e.getMessage() + "). Check its permissions.", e);
        }
    }

    private static String decode(byte[] bytes) {
        if (bytes.length >= 4) {
            int first = bytes[0] & 0xFF;
            if (bytes[2] == 0 && bytes[3] == 0 && (first == 0xFF || bytes[1] == 0)) {
                return new String(bytes, Charset.forName("UTF-32LE"));
            }
            if (first == 0 && bytes[1] == 0) {
                return new String(bytes, Charset.forName("UTF-32BE"));
            }
            if (first == 0xFF || bytes[1] == 0) {
                return new String(bytes, StandardCharsets.UTF_16LE);
            }
            if (first == 0xFE || first == 0) {
                return new String(bytes, StandardCharsets.UTF_16BE);
            }
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
