package dev.headway.study;

import dev.headway.study.settings.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The built-in decoder recipes. Each is a YAML resource that a user can print, override key by key, or replace. */
public final class Presets {
    private static final List<String> NAMES =
            List.of("erp", "anticipation", "braking", "steering", "error", "recognition");

    private Presets() {}

    public static List<String> names() {
        return NAMES;
    }

    /** Returns the preset's YAML, comments included. */
    public static String text(String name) {
        int at = Spelling.indexOf(NAMES, name);
        try (InputStream in = at < 0 ? null : Presets.class.getResourceAsStream("presets/" + NAMES.get(at) + ".yaml")) {
            if (in == null) {
                throw new BadInputException("There is no preset '%s'. The presets are %s.%s"
                        .formatted(name, Spelling.list(NAMES), Spelling.suggestion(name, NAMES)));
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
