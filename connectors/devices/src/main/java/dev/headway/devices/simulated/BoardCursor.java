package dev.headway.devices.simulated;

import dev.headway.study.Nanos;
import dev.headway.study.source.Cursor;
import dev.headway.study.source.Modality;
import dev.headway.study.source.Samples;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Generates one row for each visible board in each frame of the screen. */
final class BoardCursor implements Cursor<Samples> {
    static final SourceStream STREAM = new SourceStream(
            "boards",
            0,
            List.of(
                    new SourceChannel("board", "", Modality.BOARDS),
                    new SourceChannel("symbol", "", Modality.BOARDS),
                    new SourceChannel("x", "px", Modality.BOARDS),
                    new SourceChannel("y", "px", Modality.BOARDS)));

    private static final int FRAMES_PER_SECOND = 60;

    private final Timeline timeline;
    private final double endSeconds;
    private long second;

    private record Row(double time, Board board) {}

    BoardCursor(Simulation run) {
        timeline = new Timeline(run);
        endSeconds = run.seconds;
    }

    @Override
    public @Nullable Samples next() {
        List<Row> rows = new ArrayList<>();
        for (; rows.isEmpty() && second < endSeconds; second++) {
            timeline.cover((double) second, second + 1.0);
            for (int frame = 0; frame < FRAMES_PER_SECOND; frame++) {
                double time = second + frame / (double) FRAMES_PER_SECOND;
                if (time < endSeconds) {
                    timeline.boardsAt(time).forEach(board -> rows.add(new Row(time, board)));
                }
            }
        }
        return rows.isEmpty() ? null : samples(rows);
    }

    private static Samples samples(List<Row> rows) {
        long[] nanos = new long[rows.size()];
        float[] values = new float[4 * rows.size()];
        for (int i = 0; i < nanos.length; i++) {
            Row row = rows.get(i);
            nanos[i] = Nanos.of(row.time);
            values[4 * i] = row.board.number();
            values[4 * i + 1] = row.board.symbol();
            values[4 * i + 2] = (float) (Eyes.CENTRE_X + row.board.x(row.time));
            values[4 * i + 3] = (float) (Eyes.CENTRE_Y + row.board.y(row.time));
        }
        return new Samples(nanos, values);
    }
}
