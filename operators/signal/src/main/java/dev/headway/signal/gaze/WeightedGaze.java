package dev.headway.signal.gaze;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** I2MC's first half: fills and weighs each eye by itself, and passes on their mean, in order. */
final class WeightedGaze {
    /** A longer interval, in sample periods, is not jitter: the tracker left samples out. */
    private static final double HOLE_PERIODS = 2.5;

    private final I2mcSettings settings;
    private final Eye left;
    private final Eye right;
    private long lastNanos = DetectorState.NEVER;

    WeightedGaze(I2mcSettings settings) {
        this.settings = settings;
        left = new Eye(settings);
        right = new Eye(settings);
    }

    void step(Sample ofLeft, Sample ofRight, Consumer<Sample> next) {
        DetectorState.checkOrder(lastNanos, ofLeft.nanos());
        if (lastNanos != DetectorState.NEVER) {
            loseSamplesLeftOut((double) (ofLeft.nanos() - lastNanos) / settings.periodNanos());
        }
        lastNanos = ofLeft.nanos();
        left.step(ofLeft);
        right.step(ofRight);
        passOn(next);
    }

    void finish(Consumer<Sample> next) {
        left.finish();
        right.finish();
        passOn(next);
        lastNanos = DetectorState.NEVER;
    }

    private void loseSamplesLeftOut(double periods) {
        // One more than can be filled has the same effect as any greater number.
        long missing = periods > HOLE_PERIODS
                ? Math.min(Math.round(periods) - 1, settings.samples(settings.maxGap()) + 1L)
                : 0;
        for (int i = 1; i <= missing; i++) {
            Sample lost = Sample.of(lastNanos + Math.round(i * settings.periodNanos()), Double.NaN, Double.NaN);
            left.step(lost);
            right.step(lost);
        }
    }

    private void passOn(Consumer<Sample> next) {
        while (!left.ready.isEmpty() && !right.ready.isEmpty()) {
            next.accept(left.ready.removeFirst().meanWith(right.ready.removeFirst()));
        }
    }

    void writeState(DataOutput out) throws IOException {
        out.writeLong(lastNanos);
        for (Eye eye : List.of(left, right)) {
            eye.filler.writeState(out);
            eye.weights.writeState(out);
            DetectorState.write(eye.ready, out);
        }
    }

    void readState(DataInput in) throws IOException {
        lastNanos = in.readLong();
        for (Eye eye : List.of(left, right)) {
            eye.filler.readState(in);
            eye.weights.readState(in);
            DetectorState.read(eye.ready, in);
        }
    }

    private static final class Eye {
        final GapFiller filler;
        final ClusterWeights weights;
        /** Weighed samples that wait for the other eye's. */
        final Deque<Sample> ready = new ArrayDeque<>();

        Eye(I2mcSettings settings) {
            filler = new GapFiller(settings.samples(settings.maxGap()), settings.maxJumpPixels());
            weights = new ClusterWeights(
                    settings.samples(I2mcSettings.WINDOW), Math.max(1, settings.samples(I2mcSettings.STEP)));
        }

        void step(Sample sample) {
            filler.step(sample, this::weigh);
        }

        void finish() {
            filler.finish(this::weigh);
            weights.finish(ready::addLast);
        }

        private void weigh(Sample filled) {
            weights.step(filled, ready::addLast);
        }
    }
}
