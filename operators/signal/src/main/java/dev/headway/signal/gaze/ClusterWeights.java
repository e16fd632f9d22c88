package dev.headway.signal.gaze;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Gives each sample of one eye its I2MC weight. A sliding window is split by 2-means; across a saccade the label
 * changes once, and in noise many times, so each change earns the inverse of their number. A sample is passed on when
 * it leaves the window.
 */
final class ClusterWeights {
    private static final int[] DOWNSAMPLING = {1, 2, 5, 10};

    private final int length;
    private final int stride;
    private final List<Sample> window = new ArrayList<>();
    /** For each sample in the window, its summed weight and the number of windows that have held it. */
    private final double[] totals;

    private final int[] tests;
    private int untested;

    ClusterWeights(int length, int stride) {
        this.length = length;
        this.stride = stride;
        totals = new double[length];
        tests = new int[length];
    }

    void step(Sample sample, Consumer<Sample> next) {
        if (!sample.hasPosition()) {
            finish(next);
            next.accept(sample);
            return;
        }
        if (window.size() == length) {
            release(next);
        }
        window.add(sample);
        if (++untested >= stride && window.size() == length) {
            weigh();
        }
    }

    /** Ends a run of samples with a window that reaches its very end. A run shorter than a window gets no weights. */
    void finish(Consumer<Sample> next) {
        if (untested > 0 && window.size() == length) {
            weigh();
        }
        while (!window.isEmpty()) {
            release(next);
        }
        untested = 0;
    }

    private void release(Consumer<Sample> next) {
        next.accept(window.remove(0).withWeight(tests[0] == 0 ? Double.NaN : totals[0] / tests[0]));
        System.arraycopy(totals, 1, totals, 0, length - 1);
        System.arraycopy(tests, 1, tests, 0, length - 1);
        totals[length - 1] = 0;
        tests[length - 1] = 0;
    }

    private void weigh() {
        for (int factor : DOWNSAMPLING) {
            weighEvery(factor);
        }
        Arrays.setAll(tests, i -> tests[i] + 1);
        untested = 0;
    }

    private void weighEvery(int factor) {
        int first = (length - 1) % factor;
        double[] x = new double[(length - 1) / factor + 1];
        double[] y = new double[x.length];
        for (int k = 0; k < x.length; k++) {
            x[k] = window.get(first + k * factor).x();
            y[k] = window.get(first + k * factor).y();
        }
        boolean[] labels = TwoMeans.split(x, y);
        int[] changes = IntStream.range(0, x.length - 1)
                .filter(k -> labels[k] != labels[k + 1])
                .toArray();
        for (int change : changes) {
            for (int i = 0; i < factor; i++) {
                totals[first + change * factor + i] += 1.0 / changes.length;
            }
        }
    }

    void writeState(DataOutput out) throws IOException {
        DetectorState.write(window, out);
        out.writeInt(untested);
        for (int i = 0; i < length; i++) {
            out.writeDouble(totals[i]);
            out.writeInt(tests[i]);
        }
    }

    void readState(DataInput in) throws IOException {
        DetectorState.read(window, in);
        untested = in.readInt();
        for (int i = 0; i < length; i++) {
            totals[i] = in.readDouble();
            tests[i] = in.readInt();
        }
    }
}
