package dev.headway.signal.gaze;

import dev.headway.signal.linalg.Checks;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/**
 * Fixations by dispersion threshold (I-DT; Salvucci and Goldberg, 2000). Dispersion is the range of x plus the range of
 * y. A fixation starts with the first window of the minimum duration that is within the limit, and grows until one
 * more sample would exceed it, or is lost. Its position is the mean.
 *
 * <p>Durations come from the samples' times, so the rate may be uneven. Each sample counts for one mean interval: at
 * 120 Hz, 12 samples make 100 ms, and the onset is reported with the twelfth.
 */
public final class Idt implements FixationDetector {
    private static final int STATE_VERSION = 1;

    /** Bounds the state even if the tracker's clock stands still. */
    private static final int MAX_WINDOW = 4096;

    /** The share of an interval by which jitter in the times may shorten a window of the minimum duration. */
    private static final double JITTER = 0.25;

    private final Settings settings;
    /** The samples that may yet begin a fixation; empty during one. */
    private final Deque<Sample> window = new ArrayDeque<>();

    private Extent extent = Extent.EMPTY;
    private long onsetNanos;
    private long lastNanos = DetectorState.NEVER;

    /**
     * The thresholds.
     *
     * @param maxInterval samples further apart than this have lost ones between them
     */
    public record Settings(double maxDispersionPixels, Duration minDuration, Duration maxInterval) {
        /** Checks that every threshold is above 0. */
        public Settings {
            Checks.positive("The dispersion limit in pixels", maxDispersionPixels);
            Checks.atLeast("A fixation's minimum duration in nanoseconds", 1, minDuration.toNanos());
            Checks.atLeast("The longest interval between samples in nanoseconds", 1, maxInterval.toNanos());
        }

        /** Returns this dispersion limit, with fixations of at least 100 ms and intervals of up to 150 ms. */
        public static Settings of(double maxDispersionPixels) {
            return new Settings(maxDispersionPixels, Duration.ofMillis(100), Duration.ofMillis(150));
        }
    }

    /** Makes a detector that has seen nothing. */
    public Idt(Settings settings) {
        this.settings = settings;
    }

    @Override
    public void step(long timeNanos, double x, double y, FixationListener listener) {
        DetectorState.checkOrder(lastNanos, timeNanos);
        if (extent.count() > 0 && timeNanos - lastNanos > settings.maxInterval().toNanos()) {
            finish(listener);
        }
        lastNanos = timeNanos;
        Sample sample = Sample.of(timeNanos, x, y);
        if (!sample.measured()) {
            end(timeNanos, listener);
            return;
        }
        if (fixating()) {
            Extent grown = extent.with(sample);
            if (grown.dispersion() <= settings.maxDispersionPixels()) {
                extent = grown;
                return;
            }
            end(timeNanos, listener);
        }
        search(sample, listener);
    }

    private void search(Sample sample, FixationListener listener) {
        window.addLast(sample);
        extent = extent.with(sample);
        if (extent.dispersion() > settings.maxDispersionPixels() || window.size() > MAX_WINDOW) {
            keepLongestTailWithinLimit();
        }
        onsetNanos = window.getFirst().nanos();
        if (meanIntervalNanos() * (window.size() + JITTER)
                >= (double) settings.minDuration().toNanos()) {
            window.clear();
            listener.started(onsetNanos, extent.meanX(), extent.meanY());
        }
    }

    private void keepLongestTailWithinLimit() {
        extent = Extent.EMPTY;
        for (Iterator<Sample> back = window.descendingIterator(); back.hasNext() && extent.count() < MAX_WINDOW; ) {
            Extent grown = extent.with(back.next());
            if (grown.dispersion() > settings.maxDispersionPixels()) {
                break;
            }
            extent = grown;
        }
        while (window.size() > extent.count()) {
            window.removeFirst();
        }
    }

    private boolean fixating() {
        return window.isEmpty() && extent.count() > 0;
    }

    private double meanIntervalNanos() {
        return extent.count() < 2 ? 0 : (double) (lastNanos - onsetNanos) / (double) (extent.count() - 1);
    }

    private void end(long endNanos, FixationListener listener) {
        if (fixating()) {
            listener.ended(new Fixation(onsetNanos, endNanos, extent.meanX(), extent.meanY()));
        }
        window.clear();
        extent = Extent.EMPTY;
    }

    @Override
    public void finish(FixationListener listener) {
        end(lastNanos + Math.round(meanIntervalNanos()), listener);
        lastNanos = DetectorState.NEVER;
    }

    @Override
    public Idt copy() {
        return DetectorState.copy(this, new Idt(settings));
    }

    @Override
    public void writeState(DataOutput out) throws IOException {
        out.writeByte(STATE_VERSION);
        out.writeLong(onsetNanos);
        out.writeLong(lastNanos);
        extent.write(out);
        DetectorState.write(window, out);
    }

    @Override
    public void readState(DataInput in) throws IOException {
        DetectorState.checkVersion(in, STATE_VERSION);
        onsetNanos = in.readLong();
        lastNanos = in.readLong();
        extent = Extent.read(in);
        DetectorState.read(window, in);
    }

    /** All that is needed of a set of samples, however many. */
    private record Extent(long count, double minX, double maxX, double minY, double maxY, double sumX, double sumY) {
        static final Extent EMPTY =
                new Extent(0, Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE, 0, 0);

        Extent with(Sample s) {
            return new Extent(
                    count + 1,
                    Math.min(minX, s.x()),
                    Math.max(maxX, s.x()),
                    Math.min(minY, s.y()),
                    Math.max(maxY, s.y()),
                    sumX + s.x(),
                    sumY + s.y());
        }

        double dispersion() {
            return (maxX - minX) + (maxY - minY);
        }

        double meanX() {
            return sumX / (double) count;
        }

        double meanY() {
            return sumY / (double) count;
        }

        void write(DataOutput out) throws IOException {
            out.writeLong(count);
            for (double value : new double[] {minX, maxX, minY, maxY, sumX, sumY}) {
                out.writeDouble(value);
            }
        }

        static Extent read(DataInput in) throws IOException {
            return new Extent(
                    in.readLong(),
                    in.readDouble(),
                    in.readDouble(),
                    in.readDouble(),
                    in.readDouble(),
                    in.readDouble(),
                    in.readDouble());
        }
    }
}
