package dev.headway.devices.simulated;

import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import dev.headway.study.source.Cursor;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Generates the markers. A late marker holds back those behind it, so they stay in order. */
final class MarkerCursor implements Cursor<Entry.Marker> {
    private static final double STRETCH_SECONDS = 10;

    private final Simulation run;
    private final Timeline timeline;
    private final Deque<Timeline.Mark> pending = new ArrayDeque<>();
    private double coveredSeconds;
    private double lastStamp;

    MarkerCursor(Simulation run) {
        this.run = run;
        timeline = new Timeline(run);
    }

    @Override
    public Entry.@Nullable Marker next() {
        while (pending.isEmpty() && coveredSeconds < run.seconds) {
            double to = Math.min(coveredSeconds + STRETCH_SECONDS, run.seconds);
            timeline.cover(coveredSeconds, to);
            pending.addAll(timeline.marksBefore(to));
            coveredSeconds = to;
        }
        Timeline.Mark mark = pending.poll();
        if (mark == null) {
            return null;
        }
        double stamp = mark.seconds();
        for (Fault fault : run.faults) {
            if (fault instanceof Fault.LateMarkers late && late.covers(mark.seconds())) {
                stamp += late.delaySeconds();
            }
        }
        lastStamp = Math.max(lastStamp, stamp);
        return new Entry.Marker(Nanos.of(lastStamp), mark.label());
    }
}
