package dev.headway.decoders.frontend;

import dev.headway.study.session.SessionStream;
import dev.headway.study.settings.Spelling;
import dev.headway.study.source.Modality;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Where the simulator's boards are on the screen: the last few seconds in a live session, and all of them in a finished
 * run. Nothing waits for these rows, since a road without boards sends none.
 */
public final class Boards {
    /** The channels of a boards stream. */
    public static final List<String> LABELS = List.of("board", "symbol", "x", "y");

    /** One board in one frame of the screen, with its centre in the gaze's coordinates. */
    public record Row(long nanos, int board, int symbol, float x, float y) {}

    /** Finds the rows among one stream's values. */
    private record Layout(int width, int[] columns) {}

    private final Map<Integer, Layout> layouts;
    private final List<Row> rows;

    Boards(List<SessionStream> streams) {
        this(new TreeMap<>(), new ArrayList<>());
        for (int s = 0; s < streams.size(); s++) {
            List<String> labels = streams.get(s).labels();
            int[] columns = LABELS.stream()
                    .mapToInt(label -> Spelling.indexOf(labels, label))
                    .toArray();
            if (streams.get(s).modality() == Modality.BOARDS
                    && IntStream.of(columns).allMatch(c -> c >= 0)) {
                layouts.put(s, new Layout(labels.size(), columns));
            }
        }
    }

    private Boards(Map<Integer, Layout> layouts, List<Row> rows) {
        this.layouts = layouts;
        this.rows = rows;
    }

    /** Returns the latest row of each board that has one in {@code (nanos - lifeNanos, nanos]}. */
    public List<Row> visibleAt(long nanos, long lifeNanos) {
        SortedMap<Integer, Row> visible = new TreeMap<>();
        for (int i = firstAfter(nanos) - 1; i >= 0 && rows.get(i).nanos() > nanos - lifeNanos; i--) {
            visible.putIfAbsent(rows.get(i).board(), rows.get(i));
        }
        return List.copyOf(visible.values());
    }

    /** Every row that is kept, in order of time. */
    public List<Row> rows() {
        return Collections.unmodifiableList(rows);
    }

    /** A row with a missing value shows no board. */
    void accept(int stream, long[] nanos, float[] values) {
        Layout layout = layouts.get(stream);
        for (int i = 0; layout != null && i < nanos.length; i++) {
            int offset = i * layout.width();
            float board = values[offset + layout.columns()[0]];
            float symbol = values[offset + layout.columns()[1]];
            float x = values[offset + layout.columns()[2]];
            float y = values[offset + layout.columns()[3]];
            if (Float.isFinite(board + symbol + x + y)) {
                rows.add(firstAfter(nanos[i]), new Row(nanos[i], Math.round(board), Math.round(symbol), x, y));
            }
        }
    }

    void forgetBefore(long nanos) {
        rows.subList(0, firstAfter(nanos)).clear();
    }

    private int firstAfter(long nanos) {
        int low = 0;
        int high = rows.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (rows.get(middle).nanos() <= nanos) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    Boards copy() {
        return new Boards(layouts, new ArrayList<>(rows));
    }

    void writeState(DataOutput out) throws IOException {
        out.writeInt(rows.size());
        for (Row row : rows) {
            out.writeLong(row.nanos());
            out.writeInt(row.board());
            out.writeInt(row.symbol());
            out.writeFloat(row.x());
            out.writeFloat(row.y());
        }
    }

    void readState(DataInput in) throws IOException {
        for (int left = in.readInt(); left > 0; left--) {
            rows.add(new Row(in.readLong(), in.readInt(), in.readInt(), in.readFloat(), in.readFloat()));
        }
    }
}
