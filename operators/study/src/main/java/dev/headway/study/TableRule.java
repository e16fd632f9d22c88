package dev.headway.study;

import dev.headway.study.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a study says about tables, where a table itself leaves it open.
 *
 * @param time the time column, or {@link #NO_TIME} to go by the rate alone
 * @param timeUnit {@code s}, {@code ms}, {@code us} or {@code ns}
 * @param rateHz the nominal rate, or 0 to keep each row's own time
 */
public record TableRule(
        Optional<String> time,
        Optional<String> timeUnit,
        OptionalDouble rateHz,
        Optional<Character> separator,
        Optional<Character> decimalMark) {
    public static final String NO_TIME = "none";
    public static final TableRule OPEN = new TableRule(
            Optional.empty(), Optional.empty(), OptionalDouble.empty(), Optional.empty(), Optional.empty());

    private static final List<String> SEPARATORS = List.of("comma", "semicolon", "tab", "space", "bar");
    private static final List<String> DECIMAL_MARKS = List.of("point", "comma");

    static TableRule read(Settings settings) {
        boolean uneven = settings.text("rate").orElse("").equalsIgnoreCase("uneven");
        double rateHz = uneven ? 0 : settings.number("rate", -1, 0.001, 1e6);
        String unit = settings.choice("timeUnit", "", List.of("s", "ms", "us", "ns"));
        TableRule rule = new TableRule(
                settings.text("time"),
                Optional.of(unit).filter(text -> !text.isEmpty()),
                rateHz < 0 ? OptionalDouble.empty() : OptionalDouble.of(rateHz),
                character(settings, "separator", SEPARATORS, ",;\t |"),
                character(settings, "decimal", DECIMAL_MARKS, ".,"));
        settings.rejectUnknownKeys();
        return rule;
    }

    private static Optional<Character> character(Settings settings, String key, List<String> names, String characters) {
        String text = settings.text(key).orElse("");
        int at = text.length() == 1 && characters.contains(text)
                ? characters.indexOf(text)
                : names.indexOf(settings.choice(key, "", names));
        return at < 0 ? Optional.empty() : Optional.of(characters.charAt(at));
    }
}
