package dev.headway.study;

import java.util.regex.Pattern;

/** Users' text in CSV and TSV files. */
public final class CsvText {
    private static final Pattern NUMBER = Pattern.compile("[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?");
    private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");

    private CsvText() {}

    /** Returns text as one cell. What a spreadsheet would run as a formula gets an apostrophe before it. */
    public static String cell(String text, char separator) {
        String safe = BREAKS.matcher(text).replaceAll(" ").strip();
        boolean formula = !safe.isEmpty()
                && "=+-@'".indexOf(safe.charAt(0)) >= 0
                && !NUMBER.matcher(safe).matches();
        safe = formula ? "'" + safe : safe;
        boolean quoted =
                safe.indexOf('"') >= 0 || (separator == ',' && safe.chars().anyMatch(c -> ",;|".indexOf(c) >= 0));
        return quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}
