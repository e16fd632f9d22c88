package dev.headway.recordings.table;

import dev.headway.study.source.ChannelTypes;
import dev.headway.study.source.Modality;
import dev.headway.study.source.SourceChannel;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One channel of a table.
 *
 * @param index the cell that holds the value, so that text in it can be reported; -1 where the value is worked out
 */
public record Column(SourceChannel channel, int index, ToDoubleFunction<Row> value) {

    /** A channel that is one column's numbers, with voltages in microvolts. */
    public static Column of(int index, String label, String unit, @Nullable Modality modality) {
        double scale = ChannelTypes.scale(unit);
        return new Column(ChannelTypes.of(label, unit, modality), index, row -> row.number(index) * scale);
    }

    /** Returns this channel with its value missing in the rows that {@code lost} picks. */
    public Column unless(Predicate<Row> lost) {
        return new Column(channel, index, row -> lost.test(row) ? Double.NaN : value.applyAsDouble(row));
    }
}
