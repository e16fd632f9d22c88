package dev.headway.recordings.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A table's first rows, split by one separator, and where among them the column titles stand.
 *
 * @param header the index of the row of titles, or -1
 * @param firstData the index of the first row that looks like the rows at the end
 */
record Layout(char separator, List<List<String>> rows, List<Long> lineNumbers, int header, int firstData) {
    private static final String SEPARATORS = "\t;|, ";
    private static final int MOST_ROWS = 600;
    private static final int MOST_CELLS = 60_000;
    private static final int MOST_CHARACTERS = 2 << 20;

    /** Takes the first separator that splits the titles and most rows; a comma comes late, as it may be a decimal mark. */
    static Layout find(Path file, Optional<Character> given) {
        Layout fallback = null;
        for (char separator : given.map(String::valueOf).orElse(SEPARATORS).toCharArray()) {
            Layout layout = of(file, separator);
            if (layout.splits()
                    && layout.header >= 0
                    && layout.rows.get(layout.header).size() > 1) {
                return layout;
            }
            fallback = fallback == null && layout.splits() ? layout : fallback;
        }
        return fallback != null ? fallback : of(file, given.orElse('\t'));
    }

    static Layout of(Path file, char separator) {
        List<List<String>> rows = new ArrayList<>();
        List<Long> numbers = new ArrayList<>();
        try (Rows reader = new Rows(file, separator, '.')) {
            long cells = 0;
            long characters = 0;
            while (rows.size() < MOST_ROWS && cells < MOST_CELLS && characters < MOST_CHARACTERS && reader.next()) {
                List<String> row = reader.row().cells();
                rows.add(row);
                numbers.add(reader.number());
                cells += row.size();
                characters += row.stream().mapToInt(String::length).sum();
            }
        }
        int firstData = firstData(rows);
        return new Layout(separator, rows, numbers, header(rows, firstData), firstData);
    }

    List<List<String>> data() {
        return rows.subList(firstData, rows.size());
    }

    private boolean splits() {
        List<List<String>> later = rows.subList(rows.size() / 2, rows.size());
        return 2 * later.stream().filter(row -> row.size() > 1).count() > later.size();
    }

    private static int firstData(List<List<String>> rows) {
        List<List<String>> later = rows.subList(Math.max(rows.size() / 2, rows.size() - 15), rows.size());
        int[] numeric = IntStream.range(
                        0, later.stream().mapToInt(List::size).max().orElse(0))
                .filter(column ->
                        2 * later.stream().filter(row -> isValue(row, column)).count() > later.size())
                .toArray();
        for (int i = 0; i < rows.size() && numeric.length > 0; i++) {
            List<String> row = rows.get(i);
            long values = Arrays.stream(numeric)
                    .filter(column -> isValue(row, column)
                            || (column < row.size()
                                    && !row.get(column).isEmpty()
                                    && Numbers.isMissing(row.get(column))))
                    .count();
            boolean comment = row.get(0).startsWith("#") || row.get(0).startsWith("%");
            boolean asWide = filled(row) > 1 || later.get(later.size() - 1).size() == 1;
            if (isValue(row, numeric[0]) && 2 * values > numeric.length && asWide && !comment) {
                return i;
            }
        }
        return rows.size();
    }

    /** The fullest row of words above the data; among equals, one that names a time column, and then the last. */
    private static int header(List<List<String>> rows, int firstData) {
        int best = -1;
        long bestScore = 0;
        for (int i = 0; i < firstData; i++) {
            List<String> row = rows.get(i);
            long score = 2 * filled(row) + (TimeColumn.find(row) >= 0 ? 5 : 0);
            boolean wideEnough = firstData == rows.size()
                    || 2 * row.size() > rows.get(firstData).size()
                    || i == firstData - 1;
            if (score >= bestScore
                    && wideEnough
                    && !Numbers.isValue(row.get(0))
                    && (firstData < rows.size() || score > bestScore)) {
                best = i;
                bestScore = score;
            }
        }
        return best;
    }

    private static long filled(List<String> row) {
        return row.stream().filter(cell -> !cell.isEmpty()).count();
    }

    private static boolean isValue(List<String> row, int column) {
        return column < row.size() && Numbers.isValue(row.get(column));
    }
}
