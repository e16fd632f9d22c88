package dev.headway.signal.gaze;

import dev.headway.signal.linalg.Checks;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Fixations by two-means clustering (I2MC; Hessels and colleagues, 2017), which suits noisy gaze with losses. Each
 * sample gets a weight that is high at saccades, and runs of weight up to a threshold become fixations, placed at their
 * median.
 *
 * <p>{@link #detect} takes the threshold from the recording itself, as the paper does. Live, take it from a calibration
 * with {@link #threshold}. An onset is final only once its fixation has ended, so both are reported together. That is
 * usually 200 to 330 ms after the end: one window, and the wait for a neighbour to merge with. It is later if a loss may
 * yet be filled, or if a long tail was trimmed off the fixation.
 *
 * <p>Departures, in both forms: clustering starts from the window's ends and not at random, to be repeatable; windows
 * are not low-pass filtered before down-sampling, as at 120 Hz they are too short for it; a fixation is not merged with
 * the next if that one's first 100 ms lie too far away, to bound the delay; and one of over 5 s is split, to bound the
 * state.
 */
public final class I2mc implements FixationDetector {
    private static final int STATE_VERSION = 1;
    private static final double THRESHOLD_DEVIATIONS = 2;

    private final I2mcSettings settings;
    private final double threshold;
    private final WeightedGaze gaze;
    private final FixationRuns runs;

    /** Makes the streaming form, with a {@link #threshold} from gaze of the same tracker and rate. */
    public I2mc(I2mcSettings settings, double threshold) {
        Checks.between("The I2MC threshold", 0, Double.MAX_VALUE, threshold);
        this.settings = settings;
        this.threshold = threshold;
        gaze = new WeightedGaze(settings);
        runs = new FixationRuns(settings, threshold);
    }

    /**
     * Finds the fixations of a whole recording, in order.
     *
     * @param rows one for each time: {@code [x, y]}, or {@code [left x, left y, right x, right y]}
     */
    public static List<Fixation> detect(I2mcSettings settings, long[] timesNanos, double[][] rows) {
        List<Sample> weighted = weigh(settings, timesNanos, rows);
        List<Fixation> fixations = new ArrayList<>();
        thresholdOf(weighted).ifPresent(threshold -> {
            FixationRuns runs = new FixationRuns(settings, threshold);
            weighted.forEach(sample -> runs.step(sample, fixations::add));
            runs.finish(fixations::add);
        });
        return fixations;
    }

    /**
     * Returns the mean weight plus two standard deviations, of a recording as {@link #detect} takes it; empty if the
     * gaze is nowhere tracked for 200 ms.
     */
    public static OptionalDouble threshold(I2mcSettings settings, long[] timesNanos, double[][] rows) {
        return thresholdOf(weigh(settings, timesNanos, rows));
    }

    private static OptionalDouble thresholdOf(List<Sample> weighted) {
        double[] weights = weighted.stream()
                .mapToDouble(Sample::weight)
                .filter(Double::isFinite)
                .toArray();
        if (weights.length == 0) {
            return OptionalDouble.empty();
        }
        double mean = Arrays.stream(weights).sum() / weights.length;
        double variance =
                Arrays.stream(weights).map(w -> (w - mean) * (w - mean)).sum() / (weights.length - 1);
        return OptionalDouble.of(mean + THRESHOLD_DEVIATIONS * Math.sqrt(variance));
    }

    private static List<Sample> weigh(I2mcSettings settings, long[] timesNanos, double[][] rows) {
        Checks.size("The number of gaze samples", timesNanos.length, rows.length);
        WeightedGaze gaze = new WeightedGaze(settings);
        List<Sample> weighted = new ArrayList<>();
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != 2 && rows[i].length != 4) {
                throw new IllegalArgumentException("A gaze sample must have 2 or 4 values, but has " + rows[i].length);
            }
            double[] row = rows[i];
            Sample right = row.length == 4
                    ? Sample.of(timesNanos[i], row[2], row[3])
                    : Sample.of(timesNanos[i], Double.NaN, Double.NaN);
            gaze.step(Sample.of(timesNanos[i], row[0], row[1]), right, weighted::add);
        }
        gaze.finish(weighted::add);
        return weighted;
    }

    @Override
    public void step(long timeNanos, double x, double y, FixationListener listener) {
        step(timeNanos, x, y, Double.NaN, Double.NaN, listener);
    }

    /** Weighs each eye by itself, and averages the weights. */
    @Override
    public void step(
            long timeNanos, double leftX, double leftY, double rightX, double rightY, FixationListener listener) {
        gaze.step(
                Sample.of(timeNanos, leftX, leftY),
                Sample.of(timeNanos, rightX, rightY),
                sample -> runs.step(sample, listener));
    }

    @Override
    public void finish(FixationListener listener) {
        gaze.finish(sample -> runs.step(sample, listener));
        runs.finish(listener);
    }

    @Override
    public I2mc copy() {
        return DetectorState.copy(this, new I2mc(settings, threshold));
    }

    @Override
    public void writeState(DataOutput out) throws IOException {
        out.writeByte(STATE_VERSION);
        gaze.writeState(out);
        runs.writeState(out);
    }

    @Override
    public void readState(DataInput in) throws IOException {
        DetectorState.checkVersion(in, STATE_VERSION);
        gaze.readState(in);
        runs.readState(in);
    }
}
