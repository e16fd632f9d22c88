package dev.headway.recordings.table;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A column's title, split into a name and the unit that may follow it in brackets. */
public record Title(String name, String unit) {
    private static final Pattern BRACKETED = Pattern.compile("(.+?) ?(?:\\[([^\\[\\]]{1,20})]|\\(([^()]{1,20})\\))");
    private static final int LONGEST = 200;

    public static Title of(String title) {
        Matcher parts = BRACKETED.matcher(title);
        if (title.length() > LONGEST || !parts.matches()) {
            return new Title(title, "");
        }
        String unit = Objects.requireNonNullElse(parts.group(2), parts.group(3)).strip();
        // A number in brackets is an index, as in wheel[2].
        return unit.chars().allMatch(Character::isDigit) ? new Title(title, "") : new Title(parts.group(1), unit);
    }
}
