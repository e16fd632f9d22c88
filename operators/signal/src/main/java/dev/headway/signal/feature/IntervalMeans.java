package dev.headway.signal.feature;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;
import java.util.TreeMap;

/**
 * Each channel's mean in time intervals that separate the classes (Blankertz and colleagues, 2011).
 *
 * @param starts each interval's first sample, ascending
 * @param ends the sample after each interval's last
 */
public record IntervalMeans(int[] starts, int[] ends) {
    private static final double LEAST_SCORE_SHARE = 0.5;
    private static final double LEAST_COSINE = 0.75;

    /** Checks that no interval is empty. */
    public IntervalMeans {
        Checks.size("The number of interval ends", starts.length, ends.length);
        for (int i = 0; i < starts.length; i++) {
            Checks.atLeast("An interval's start", 0, starts[i]);
            Checks.atLeast("An interval's end", starts[i] + 1L, ends[i]);
        }
    }

    /**
     * Picks up to {@code count} intervals within samples {@code [from, to)}, with the Berlin BCI toolbox's constants.
     * Each grows from the best time left while the score stays high and the scalp pattern alike. They never overlap.
     *
     * @param signedR2 {@code [time][channel]}, from {@link FeatureRanking#signedR2(double[][][], boolean[])}
     */
    public static IntervalMeans select(double[][] signedR2, int count, int from, int to) {
        Checks.matrix("the map", signedR2);
        Checks.atLeast("The number of intervals", 1, count);
        Checks.between("The first sample", 0, signedR2.length - 1, from);
        Checks.between("The end of the range", from + 1, signedR2.length, to);
        double[] scores = new double[signedR2.length];
        Arrays.setAll(scores, t -> t >= from && t < to ? score(signedR2[t]) : 0);
        TreeMap<Integer, Integer> found = new TreeMap<>();
        while (found.size() < count) {
            int peak = FeatureRanking.best(scores, 1)[0];
            if (scores[peak] == 0) {
                break;
            }
            int start = grow(signedR2, scores, peak, -1);
            int end = grow(signedR2, scores, peak, 1) + 1;
            Arrays.fill(scores, start, end, 0);
            found.put(start, end);
        }
        return new IntervalMeans(
                found.keySet().stream().mapToInt(Integer::intValue).toArray(),
                found.values().stream().mapToInt(Integer::intValue).toArray());
    }

    private static double score(double[] channels) {
        double sum = 0;
        double highest = 0;
        double lowest = 0;
        for (double value : channels) {
            sum += Math.abs(value);
            highest = Math.max(highest, value);
            lowest = Math.min(lowest, value);
        }
        return sum / channels.length + 3 * (highest - lowest);
    }

    private static int grow(double[][] map, double[] scores, int peak, int direction) {
        int t = peak + direction;
        while (t >= 0 && t < map.length && scores[t] > LEAST_SCORE_SHARE * scores[peak] && alike(map[t], map[peak])) {
            t += direction;
        }
        return t - direction;
    }

    private static boolean alike(double[] a, double[] b) {
        return Matrices.dot(a, b) > LEAST_COSINE * Math.sqrt(Matrices.dot(a, a) * Matrices.dot(b, b));
    }

    /** Returns the means of {@code epoch[time][channel]}; interval i and channel c have index {@code i * channels + c}. */
    public double[] features(double[][] epoch) {
        double[][] means = new double[starts.length][];
        for (int i = 0; i < starts.length; i++) {
            Checks.atLeast("The epoch's length", ends[i], epoch.length);
            means[i] = Moments.mean(Arrays.copyOfRange(epoch, starts[i], ends[i]));
        }
        return Epochs.flatten(means);
    }
}
