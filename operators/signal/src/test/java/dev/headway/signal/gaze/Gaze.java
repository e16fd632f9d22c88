package dev.headway.signal.gaze;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A gaze recording, and which of its samples are known to be in a fixation. */
record Gaze(double rateHz, long[] nanos, double[][] rows, boolean[] fixating) {
    List<Fixation> through(FixationDetector detector) {
        List<Fixation> fixations = new ArrayList<>();
        for (int i = 0; i < rows.length; i++) {
            step(i, detector, fixations::add);
        }
        detector.finish(fixations::add);
        return fixations;
    }

    void step(int i, FixationDetector detector, FixationListener listener) {
        double[] row = rows[i];
        if (row.length == 2) {
            detector.step(nanos[i], row[0], row[1], listener);
        } else {
            detector.step(nanos[i], row[0], row[1], row[2], row[3], listener);
        }
    }

    Gaze lose(int start, int end, int eye) {
        IntStream.range(start, end).forEach(i -> rows[i][2 * eye] = Double.NaN);
        return this;
    }

    /** Simulates 120 Hz gaze that rests for 60 samples each at x = 100, 400, 700, 100 and so on, with y = 500. */
    static Gaze simulated(int fixations, int eyes, double noisePixels) {
        Random random = new Random(7);
        double[][] rows = new double[60 * fixations][2 * eyes];
        for (int i = 0; i < rows.length; i++) {
            double x = 100 + 300 * (i / 60 % 3);
            Arrays.setAll(rows[i], c -> (c % 2 == 0 ? x : 500) + noisePixels * random.nextGaussian());
        }
        boolean[] fixating = new boolean[rows.length];
        Arrays.fill(fixating, true);
        return new Gaze(
                120,
                LongStream.range(0, rows.length)
                        .map(i -> i * 1_000_000_000 / 120)
                        .toArray(),
                rows,
                fixating);
    }
}
