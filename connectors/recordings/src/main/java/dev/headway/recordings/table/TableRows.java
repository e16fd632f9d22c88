package dev.headway.recordings.table;

import dev.headway.recordings.file.Lines;
import dev.headway.recordings.file.Text;
import dev.headway.recordings.stamps.StampedRows;
import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over a table by its plan. Rows that cannot be trusted are counted and left out. */
final class TableRows implements StampedRows {
    private final Table table;
    private final Rows rows;
    private final Row row;
    private final int timeIndex;
    private final ToLongFunction<String> parser;
    private final List<TablePlan.Part> parts;
    private final List<TablePlan.Labels> labels;
    private final String[] lastLabels;
    private final int width;
    private final int usualWidth;
    private final Tally timeless = new Tally("has rows without a time, which are left out: %s, first in line %s (%s).");
    private final Tally wide =
            new Tally("has rows with more cells than titles, which are left out: %s, first in line %s (%s).");
    private final Tally narrow =
            new Tally("has rows with too few cells, whose last values are missing: %s, first in line %s (%s).");
    private final Tally wordy =
            new Tally("has cells with text in place of a number, which count as missing: %s, first in line %s (%s).");
    private final List<String> faults = new ArrayList<>();
    private long count;
    private long nanos;
    private int stream;
    private boolean lostRow;

    TableRows(
            Table table,
            @Nullable TimeColumn time,
            double rateHz,
            List<TablePlan.Part> parts,
            List<TablePlan.Labels> labels) {
        this.table = table;
        this.rows = table.rows();
        this.row = rows.row();
        this.timeIndex = time == null ? -1 : time.index();
        this.parser = time == null
                ? cell -> hasValue() ? Nanos.ofSample(count, rateHz) : TimeColumn.NONE
                : time.parser(table.decimalMark());
        this.parts = parts;
        this.labels = labels;
        this.lastLabels = new String[labels.size()];
        this.width = table.titles().size();
        int[] widths = table.firstRows().stream().mapToInt(List::size).sorted().toArray();
        this.usualWidth = widths.length == 0 ? width : Math.min(width, widths[widths.length / 4]);
    }

    @Override
    public boolean next() {
        while (rows.next()) {
            if (rows.number() > table.lastTitleLine() && accept()) {
                count++;
                return true;
            }
        }
        if (rows.damaged()) {
            faults.add(Lines.BROKEN_OFF);
        }
        return false;
    }

    @Override
    public long nanos() {
        return nanos;
    }

    @Override
    public int stream() {
        return stream;
    }

    @Override
    public void values(double[] values) {
        List<Column> columns = parts.get(stream).columns();
        for (int c = 0; c < columns.size(); c++) {
            Column column = columns.get(c);
            double value = column.value().applyAsDouble(row);
            values[c] = value;
            int index = column.index();
            if (Double.isNaN(value) && !Numbers.isMissing(row.text(index)) && Double.isNaN(row.number(index))) {
                wordy.add(
                        rows.number(),
                        () -> Text.quote(row.text(index)) + " under "
                                + Text.quote(column.channel().label()));
            }
        }
    }

    @Override
    public List<String> markers() {
        List<String> found = new ArrayList<>(0);
        for (int i = 0; i < labels.size(); i++) {
            String label = labels.get(i).label().apply(row);
            if (!label.isEmpty() && !(labels.get(i).held() && label.equals(lastLabels[i]))) {
                found.add(label);
            }
            lastLabels[i] = label;
        }
        return found;
    }

    @Override
    public List<String> faults() {
        return Stream.concat(Stream.of(timeless, wide, narrow, wordy).flatMap(Tally::report), faults.stream())
                .toList();
    }

    @Override
    public boolean damaged() {
        return lostRow || !faults.isEmpty();
    }

    @Override
    public void close() {
        rows.close();
    }

    private boolean accept() {
        if (row.size() > width && row.filledSize() > width) {
            lostRow = true;
            wide.add(rows.number(), () -> row.filledSize() + " for " + width);
            return false;
        }
        stream = 0;
        while (stream < parts.size() && !parts.get(stream).rows().test(row)) {
            stream++;
        }
        stream = stream == parts.size() ? -1 : stream;
        nanos = parser.applyAsLong(row.text(timeIndex));
        if (nanos == TimeColumn.NONE) {
            // Units stand above the samples, and totals below them.
            lostRow |= count > 0 && hasValue() && !rows.isLast();
            timeless.add(rows.number(), () -> Text.quote(row.text(Math.max(0, timeIndex))));
            return false;
        }
        if (stream >= 0 && (row.size() < usualWidth || isCutAfterSeparator())) {
            if (rows.isLast()) {
                faults.add("ends inside line %s, which is left out.".formatted(rows.number()));
                return false;
            }
            narrow.add(rows.number(), () -> row.size() + " for " + width);
        }
        return true;
    }

    private boolean isCutAfterSeparator() {
        return row.size() == width
                && row.isEmpty(width - 1)
                && rows.isUnfinished()
                && table.firstRows().stream()
                                .filter(cells -> cells.size() < width
                                        || cells.get(width - 1).isEmpty())
                                .count()
                        <= 1
                && table.firstRows().size() > 2;
    }

    /** Tells a sample, even one whose values are all missing, from a repeated title or a footnote. */
    private boolean hasValue() {
        return stream >= 0
                && parts.get(stream).columns().stream()
                        .anyMatch(column -> !Double.isNaN(row.number(column.index()))
                                || (!row.isEmpty(column.index()) && Numbers.isMissing(row.text(column.index()))));
    }
}
