package dev.headway.signal.gaze;

import java.util.Arrays;

/** Splits points in a plane into two clusters by Lloyd's iteration, with no random start. */
final class TwoMeans {
    private static final int MAX_ROUNDS = 100;

    private TwoMeans() {}

    /** Says of each point whether it is in the second cluster. Starts from the first point and the last unlike it. */
    static boolean[] split(double[] x, double[] y) {
        int last = x.length - 1;
        while (last > 0 && x[last] == x[0] && y[last] == y[0]) {
            last--;
        }
        double[] centreX = {x[0], x[last]};
        double[] centreY = {y[0], y[last]};
        boolean[] second = new boolean[x.length];
        for (int round = 0; round < MAX_ROUNDS && assign(x, y, centreX, centreY, second); round++) {
            centre(x, second, centreX);
            centre(y, second, centreY);
        }
        return second;
    }

    private static boolean assign(double[] x, double[] y, double[] centreX, double[] centreY, boolean[] second) {
        double middleX = (centreX[0] + centreX[1]) / 2;
        double middleY = (centreY[0] + centreY[1]) / 2;
        double towardsX = centreX[1] - centreX[0];
        double towardsY = centreY[1] - centreY[0];
        boolean changed = false;
        for (int i = 0; i < x.length; i++) {
            boolean nearer = (x[i] - middleX) * towardsX + (y[i] - middleY) * towardsY > 0;
            changed |= nearer != second[i];
            second[i] = nearer;
        }
        return changed;
    }

    private static void centre(double[] values, boolean[] second, double[] centres) {
        double[] sums = new double[2];
        int[] counts = new int[2];
        for (int i = 0; i < values.length; i++) {
            int cluster = second[i] ? 1 : 0;
            sums[cluster] += values[i];
            counts[cluster]++;
        }
        Arrays.setAll(centres, cluster -> sums[cluster] / counts[cluster]);
    }
}
