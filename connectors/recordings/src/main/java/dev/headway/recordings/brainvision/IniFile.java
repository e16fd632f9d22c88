package dev.headway.recordings.brainvision;

import dev.headway.recordings.file.Decimals;
import dev.headway.recordings.file.Lines;
import dev.headway.recordings.file.Text;
import dev.headway.study.BadInputException;
import dev.headway.study.settings.Spelling;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;

/** The sections and keys of a BrainVision header, whatever their letter case. */
final class IniFile {
    private final Path file;
    private final Map<String, String> values = new HashMap<>();

    IniFile(Path file) {
        this.file = file;
        String section = "";
        for (String line : Lines.readAll(file)) {
            int equals = line.indexOf('=');
            if (line.strip().equalsIgnoreCase("[Comment]")) {
                break;
            } else if (line.strip().startsWith("[")) {
                section = Spelling.fold(line.strip());
            } else if (equals > 0 && !line.startsWith(";")) {
                values.putIfAbsent(section + Spelling.fold(line.substring(0, equals)), line.substring(equals + 1));
            }
        }
    }

    /** Restores the commas in a name or marker text. */
    static String unescape(String text) {
        return text.replace("\\1", ",").replace('\u0001', ',');
    }

    String text(String section, String key, String fallback) {
        String value = values.getOrDefault("[" + Spelling.fold(section) + "]" + Spelling.fold(key), "")
                .strip();
        return value.isEmpty() ? fallback : value;
    }

    /** Returns the key's value in capitals. It must be one of the options, and is the first where it is absent. */
    String choice(String section, String key, String... options) {
        String value = text(section, key, options[0]).toUpperCase(Locale.ROOT);
        if (!List.of(options).contains(value)) {
            throw fault(section, key, String.join(" or ", options));
        }
        return value;
    }

    double number(String section, String key, String fallback, DoublePredicate valid, String wanted) {
        double value = Decimals.parse(text(section, key, fallback));
        if (!valid.test(value)) {
            throw fault(section, key, wanted);
        }
        return value;
    }

    BadInputException fault(String section, String key, String wanted) {
        String found = text(section, key, "");
        return new BadInputException(
                "%s is no BrainVision header that can be read: %s under [%s] must be %s, but is %s. Export the recording again."
                        .formatted(file, key, section, wanted, found.isEmpty() ? "missing" : Text.quote(found)));
    }
}
