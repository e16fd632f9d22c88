package dev.headway.recordings.gaze;

import dev.headway.recordings.file.Text;
import dev.headway.recordings.table.Column;
import dev.headway.recordings.table.Row;
import dev.headway.recordings.table.Table;
import dev.headway.study.BadInputException;
import dev.headway.study.settings.Spelling;
import dev.headway.study.source.Modality;
import dev.headway.study.source.SourceChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collects an export's gaze channels, and adds {@code x} and {@code y}: the mean of the eyes that are tracked. */
final class GazeColumns {
    static final String NORMALIZED = "normalized";

    private final Table table;
    private final List<Column> columns = new ArrayList<>();
    private final List<Column> xs = new ArrayList<>();
    private final List<Column> ys = new ArrayList<>();

    GazeColumns(Table table) {
        this.table = table;
    }

    /** Returns the first column whose whole title matches, whatever its letter case, or -1. */
    static int find(Table table, String regex) {
        Pattern pattern = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
        return IntStream.range(0, table.titles().size())
                .filter(c -> pattern.matcher(table.titles().get(c)).matches())
                .findFirst()
                .orElse(-1);
    }

    static double mean(double one, double other) {
        return Double.isNaN(one) ? other : Double.isNaN(other) ? one : (one + other) / 2;
    }

    /** Adds an eye, if the table has both its columns. */
    void eye(int x, int y, String unit, Predicate<Row> lost) {
        if (x >= 0 && y >= 0) {
            eye(stored(x, unit).unless(lost), stored(y, unit).unless(lost));
        }
    }

    void eye(Column x, Column y) {
        columns.addAll(List.of(x, y));
        point(x, y);
    }

    /** Adds the maker's own point for both eyes, which makes {@code x} and {@code y} only if no single eye is there. */
    void bothEyes(int x, int y, String unit, Predicate<Row> lost) {
        if (xs.isEmpty()) {
            eye(x, y, unit, lost);
        } else {
            add(x, unit, lost);
            add(y, unit, lost);
        }
    }

    /** Counts a point towards {@code x} and {@code y} without making channels of it. */
    void point(Column x, Column y) {
        xs.add(x);
        ys.add(y);
    }

    /** Adds a column, if the table has it. */
    void add(int index, String unit, Predicate<Row> lost) {
        if (index >= 0) {
            columns.add(stored(index, unit).unless(lost));
        }
    }

    Column stored(int index, String unit) {
        return Column.of(index, table.titles().get(index), unit, Modality.GAZE);
    }

    List<Column> all() {
        if (xs.isEmpty()) {
            throw new BadInputException(
                    "%s is an eye tracker's export without gaze positions. Export it again with them. It has: %s."
                            .formatted(table.file(), Text.printable(Spelling.list(table.titles()))));
        }
        return Stream.concat(columns.stream(), Stream.of(combined("x", xs), combined("y", ys)))
                .toList();
    }

    private static Column combined(String label, List<Column> eyes) {
        ToDoubleFunction<Row> one = eyes.get(0).value();
        ToDoubleFunction<Row> other = eyes.get(eyes.size() - 1).value();
        return new Column(
                new SourceChannel(label, eyes.get(0).channel().unit(), Modality.GAZE),
                -1,
                row -> mean(one.applyAsDouble(row), other.applyAsDouble(row)));
    }
}
