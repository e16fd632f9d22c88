package dev.headway.signal.gaze;

import dev.headway.signal.stats.Descriptive;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** I2MC's second half: runs of low weight become fixations, once their ends are trimmed and near ones are merged. */
final class FixationRuns {
    private static final double TRIM_MEDIAN_DISTANCES = 3;
    private static final Duration MERGE_JUDGED_AFTER = Duration.ofMillis(100);
    private static final Duration LONGEST = Duration.ofSeconds(5);
    private static final int NONE = -1;

    private final I2mcSettings settings;
    private final double threshold;
    /** A fixation that waits to be merged, in {@code [0, heldEnd)}; then a saccade; then the run in progress. */
    private final List<Sample> samples = new ArrayList<>();

    private int heldEnd;
    private int runStart = NONE;

    FixationRuns(I2mcSettings settings, double threshold) {
        this.settings = settings;
        this.threshold = threshold;
    }

    void step(Sample sample, FixationListener listener) {
        if (samples.size() >= settings.samples(LONGEST)) {
            finish(listener);
        }
        samples.add(sample);
        int newest = samples.size() - 1;
        if (sample.weight() <= threshold) {
            runStart = runStart == NONE ? newest : runStart;
            boolean due = newest - runStart == settings.samples(MERGE_JUDGED_AFTER);
            if (due && heldEnd > 0 && !merges(runStart, newest + 1)) {
                reportHeld(runStart, listener);
                runStart = 0;
            }
            return;
        }
        closeRun(newest, listener);
        if (heldEnd == 0 || !soonAfterHeld(sample)) {
            reportHeld(samples.size(), listener);
        }
    }

    void finish(FixationListener listener) {
        closeRun(samples.size(), listener);
        reportHeld(samples.size(), listener);
    }

    private void closeRun(int runEnd, FixationListener listener) {
        if (runStart == NONE) {
            return;
        }
        List<Sample> run = samples.subList(runStart, runEnd);
        Sample centre = median(run);
        double reach = TRIM_MEDIAN_DISTANCES
                * Descriptive.median(
                        run.stream().mapToDouble(centre::distanceTo).toArray());
        int start = runStart;
        int end = runEnd;
        while (samples.get(start).distanceTo(centre) > reach) {
            start++;
        }
        while (samples.get(end - 1).distanceTo(centre) > reach) {
            end--;
        }
        if (heldEnd == 0 || !merges(start, end)) {
            reportHeld(start, listener);
            end -= start;
        }
        heldEnd = end;
        runStart = NONE;
    }

    private boolean merges(int start, int end) {
        return soonAfterHeld(samples.get(start))
                && median(samples.subList(0, heldEnd)).distanceTo(median(samples.subList(start, end)))
                        < settings.mergePixels();
    }

    private boolean soonAfterHeld(Sample sample) {
        return sample.nanos() - samples.get(heldEnd - 1).nanos()
                < settings.mergeTime().toNanos();
    }

    /** Reports the held fixation from its first measured sample to its last, and forgets all before {@code keepFrom}. */
    private void reportHeld(int keepFrom, FixationListener listener) {
        List<Sample> measured =
                samples.subList(0, heldEnd).stream().filter(Sample::measured).toList();
        samples.subList(0, keepFrom).clear();
        heldEnd = 0;
        if (measured.isEmpty()) {
            return;
        }
        long onsetNanos = measured.get(0).nanos();
        long endNanos = measured.get(measured.size() - 1).nanos() + (long) settings.periodNanos();
        if (endNanos - onsetNanos >= settings.minDuration().toNanos()) {
            Sample centre = median(measured);
            listener.started(onsetNanos, centre.x(), centre.y());
            listener.ended(new Fixation(onsetNanos, endNanos, centre.x(), centre.y()));
        }
    }

    private static Sample median(List<Sample> run) {
        List<Sample> placed = run.stream().filter(Sample::hasPosition).toList();
        return Sample.of(
                run.get(0).nanos(),
                Descriptive.median(placed.stream().mapToDouble(Sample::x).toArray()),
                Descriptive.median(placed.stream().mapToDouble(Sample::y).toArray()));
    }

    void writeState(DataOutput out) throws IOException {
        out.writeInt(heldEnd);
        out.writeInt(runStart);
        DetectorState.write(samples, out);
    }

    void readState(DataInput in) throws IOException {
        heldEnd = in.readInt();
        runStart = in.readInt();
        DetectorState.read(samples, in);
    }
}
