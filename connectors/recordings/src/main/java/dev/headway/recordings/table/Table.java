package dev.headway.recordings.table;

import dev.headway.recordings.file.Decimals;
import dev.headway.recordings.file.Limits;
import dev.headway.recordings.file.Text;
import dev.headway.study.BadInputException;
import dev.headway.study.TableRule;
import dev.headway.study.settings.Spelling;
import dev.headway.study.source.Voltage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A delimited text file whose layout is known: its separator, decimal mark, column titles and first rows. */
public final class Table {
    private static final int DECIMAL_SAMPLE = 10_000;
    private static final Pattern COMMENT_MARK = Pattern.compile("^[#%]+ *");
    private static final Pattern ESCAPED = Pattern.compile("^'(?=[-=+@'])");

    private final Path file;
    private final Layout layout;
    private final List<String> titles;
    private final long lastTitleLine;
    private final char decimalMark;

    private Table(Path file, Layout layout, List<String> titles, long lastTitleLine, Optional<Character> decimalMark) {
        Limits.check(file, "or more columns", titles.size(), Limits.CHANNELS);
        this.file = file;
        this.layout = layout;
        this.titles = titles;
        this.lastTitleLine = lastTitleLine;
        this.decimalMark = decimalMark.orElseGet(() -> decimalMark(file, layout));
    }

    /** Finds the layout of a table that has a row of titles, or else calls its columns {@code ch1}, {@code ch2}, ... */
    public static Table open(Path file, TableRule rule) {
        Layout layout = Layout.find(file, rule.separator());
        if (layout.rows().isEmpty()) {
            throw new BadInputException(file + " is empty. Copy or export the recording again.");
        }
        if (layout.rows().stream()
                .limit(20)
                .flatMap(List::stream)
                .anyMatch(cell -> cell.indexOf('\0') >= 0 || cell.indexOf('\3') >= 0)) {
            throw new BadInputException(
                    file + " is not text, nor a recording in a format that Headway reads. Save it as CSV, EDF or XDF.");
        }
        int header = layout.header();
        if (header < 0) {
            List<String> numbered = IntStream.rangeClosed(
                            1, layout.rows().get(layout.rows().size() / 2).size())
                    .mapToObj(column -> "ch" + column)
                    .toList();
            return new Table(file, layout, numbered, 0, rule.decimalMark());
        }
        List<String> titles = new ArrayList<>(layout.rows().get(header));
        titles.set(0, COMMENT_MARK.matcher(titles.get(0)).replaceFirst(""));
        if (layout.separator() == ' ' && titles.get(0).isEmpty()) {
            titles.remove(0);
        }
        titles.replaceAll(Table::unescape);
        if (header + 1 < layout.firstData() && isUnits(layout.rows().get(header + 1))) {
            List<String> units = layout.rows().get(++header);
            for (int c = 0; c < Math.min(units.size(), titles.size()); c++) {
                titles.set(c, units.get(c).isEmpty() ? titles.get(c) : titles.get(c) + " [" + bare(units.get(c)) + "]");
            }
        }
        return new Table(file, layout, titles, layout.lineNumbers().get(header), rule.decimalMark());
    }

    /** Opens a tab-separated table with decimal points, whose titles are given elsewhere. */
    public static Table untitled(Path file, List<String> titles) {
        return new Table(file, Layout.of(file, '\t'), titles, 0, Optional.of('.'));
    }

    /** Opens a table as Headway writes it: commas, decimal points, and titles in the first line. */
    static Table titled(Path file) {
        Layout found = Layout.of(file, ',');
        if (found.rows().isEmpty()) {
            throw new BadInputException(file + " is empty. Copy or export the recording again.");
        }
        Layout layout = new Layout(',', found.rows(), found.lineNumbers(), 0, 1);
        return new Table(file, layout, found.rows().get(0), found.lineNumbers().get(0), Optional.of('.'));
    }

    /** Returns the rows of a small tab-separated table by their titles, which are its first row, in lower case. */
    public static List<Map<String, String>> records(Path file) {
        List<Map<String, String>> records = new ArrayList<>();
        try (Rows rows = new Rows(file, '\t', '.')) {
            List<String> titles = rows.next() ? rows.row().cells() : List.of();
            long cells = 0;
            while (rows.next()) {
                cells += titles.size();
                Limits.check(file, "or more cells", cells, Limits.MARKERS);
                Map<String, String> record = new HashMap<>();
                for (int c = 0; c < titles.size(); c++) {
                    if (!rows.row().isEmpty(c) && !rows.row().text(c).equalsIgnoreCase("n/a")) {
                        record.put(
                                titles.get(c).toLowerCase(Locale.ROOT),
                                rows.row().text(c));
                    }
                }
                records.add(record);
            }
        }
        return records;
    }

    public Path file() {
        return file;
    }

    public List<String> titles() {
        return Collections.unmodifiableList(titles);
    }

    /** Returns the column with this title, however it is spelt and with or without its unit, or -1. */
    public int column(String title) {
        int exact = Spelling.indexOf(titles, title);
        return exact >= 0
                ? exact
                : Spelling.indexOf(titles.stream().map(t -> Title.of(t).name()).toList(), title);
    }

    /** The rows above the titles. */
    public List<List<String>> preamble() {
        return layout.rows().subList(0, Math.max(0, layout.header()));
    }

    /** A column's cells in the first few hundred rows, without those that say that a value is missing. */
    public List<String> sample(int column) {
        return layout.data().stream()
                .filter(row -> column < row.size() && !Numbers.isMissing(row.get(column)))
                .map(row -> row.get(column))
                .toList();
    }

    /** Whether most of a column's first values are numbers, or it has none yet. */
    public boolean isNumeric(int column) {
        List<String> cells = sample(column);
        return 2
                        * cells.stream()
                                .filter(cell -> !Double.isNaN(Numbers.parse(cell, decimalMark)))
                                .count()
                >= cells.size();
    }

    char decimalMark() {
        return decimalMark;
    }

    List<List<String>> firstRows() {
        return layout.data();
    }

    long lastTitleLine() {
        return lastTitleLine;
    }

    Rows rows() {
        return new Rows(file, layout.separator(), decimalMark);
    }

    /** Takes off the apostrophe that keeps a spreadsheet from running a text as a formula. */
    public static String unescape(String cell) {
        return cell.startsWith("'") ? ESCAPED.matcher(cell).replaceFirst("") : cell;
    }

    private static boolean isUnits(List<String> row) {
        return row.stream()
                .map(Table::bare)
                .anyMatch(cell -> Voltage.microvoltsPer(cell).isPresent()
                        || TimeColumn.unitNanos(cell).isPresent());
    }

    private static String bare(String unit) {
        return unit.replaceAll("^[\\[(]|[\\])]$", "");
    }

    /** A mark separates thousands only in a table whose numbers show that the other one marks decimals. */
    private static char decimalMark(Path file, Layout layout) {
        List<String> cells = layout.data().stream()
                .flatMap(List::stream)
                .limit(DECIMAL_SAMPLE)
                .toList();
        List<String> commas =
                cells.stream().filter(cell -> Numbers.suggests(cell, ',')).toList();
        if (commas.isEmpty()) {
            return layout.separator() == ',' ? '.' : Decimals.EITHER;
        }
        boolean point = cells.stream().anyMatch(cell -> Numbers.suggests(cell, '.') && !Numbers.ambiguous(cell));
        if (!commas.stream().allMatch(Numbers::ambiguous)) {
            return point ? Decimals.EITHER : ',';
        }
        // Spreadsheets put semicolons between cells where the comma marks decimals.
        if (point == (layout.separator() == ';')) {
            throw new BadInputException(("%s has numbers such as %s, whose comma may mark decimals or thousands."
                            + " Set 'decimal: comma' or 'decimal: point' under 'tables' in the study file.")
                    .formatted(file, Text.quote(commas.get(0))));
        }
        return point ? '.' : ',';
    }
}
