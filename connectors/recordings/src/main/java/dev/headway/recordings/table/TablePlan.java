package dev.headway.recordings.table;

import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.stamps.StampedFile;
import dev.headway.study.source.SourceStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Says what a table's rows mean: which columns make which streams, and where the markers are. */
public final class TablePlan {
    /** A stream, and the rows that are its samples. */
    record Part(List<Column> columns, Predicate<Row> rows) {}

    /**
     * A source of markers.
     *
     * @param label the row's label, or an empty text
     * @param held whether a label that stays in the following rows is one marker
     */
    record Labels(Function<Row, String> label, boolean held) {}

    private final Table table;
    private final @Nullable TimeColumn time;
    private final List<Part> parts = new ArrayList<>();
    private final List<StampedFile.Part> streams = new ArrayList<>();
    private final List<Labels> labels = new ArrayList<>();

    /** Starts a plan. Without a time column, the rows come at the declared rate. */
    public TablePlan(Table table, @Nullable TimeColumn time) {
        this.table = table;
        this.time = time;
    }

    /** Adds a stream. A rate of 0 keeps each row's own time, and no rate goes by the stamps. */
    public void stream(String name, OptionalDouble rateHz, List<Column> columns, Predicate<Row> rows) {
        if (columns.isEmpty()) {
            return;
        }
        StampedFile.Timing timing = time == null
                ? StampedFile.Timing.COUNTED
                : rateHz.orElse(1) == 0 ? StampedFile.Timing.STAMPED : StampedFile.Timing.FITTED;
        add(name, rateHz.orElse(0), timing, columns, rows);
    }

    /** Adds a stream of every row, whose times are exact although it may have a rate. */
    void exactStream(String name, double rateHz, List<Column> columns) {
        add(name, rateHz, StampedFile.Timing.STAMPED, columns, row -> true);
    }

    private void add(String name, double rateHz, StampedFile.Timing timing, List<Column> columns, Predicate<Row> rows) {
        parts.add(new Part(columns, rows));
        streams.add(new StampedFile.Part(
                new SourceStream(
                        name, rateHz, columns.stream().map(Column::channel).toList()),
                timing));
    }

    public void markers(Function<Row, String> label, boolean held) {
        labels.add(new Labels(label, held));
    }

    /** Scans the table; {@code unixTime} is whether the time column may count from 1970 */
    public FileRecording read(FileRecording.Builder out, boolean unixTime) {
        double rateHz = streams.isEmpty() ? 0 : streams.get(0).stream().rateHz();
        return new StampedFile(
                        table.file(), streams, () -> new TableRows(table, time, rateHz > 0 ? rateHz : 1, parts, labels))
                .read(out, unixTime);
    }
}
