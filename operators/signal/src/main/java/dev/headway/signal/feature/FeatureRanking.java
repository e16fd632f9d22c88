package dev.headway.signal.feature;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** How well each column of {@code x[n][p]} separates two classes. A constant column scores 0. */
public final class FeatureRanking {
    private FeatureRanking() {}

    /** Returns the squared correlation with the label, positive where the positive class is larger. */
    public static double[] signedR2(double[][] x, boolean[] positive) {
        double[] gap = gap(x, positive);
        double share = (double) Checks.labels(x.length, positive) / x.length;
        double[] variance = Moments.variance(x);
        Arrays.setAll(gap, j -> ratio(gap[j] * Math.abs(gap[j]) * share * (1 - share), variance[j]));
        return gap;
    }

    /** Returns the signed r squared of {@code epochs[trial][time][channel]} as a map {@code [time][channel]}. */
    public static double[][] signedR2(double[][][] epochs, boolean[] positive) {
        Epochs.check(epochs, positive);
        for (double[][] epoch : epochs) {
            Checks.size("The length of every epoch", epochs[0].length, epoch.length);
        }
        return IntStream.range(0, epochs[0].length)
                .mapToObj(t ->
                        signedR2(Arrays.stream(epochs).map(epoch -> epoch[t]).toArray(double[][]::new), positive))
                .toArray(double[][]::new);
    }

    /** Returns the squared difference of the class means over the sum of the class variances. */
    public static double[] fisherScore(double[][] x, boolean[] positive) {
        double[] gap = gap(x, positive);
        double[] within = Moments.variance(Moments.ofClass(x, positive, false));
        Matrices.addScaled(within, 1, Moments.variance(Moments.ofClass(x, positive, true)));
        // The floor keeps the score finite where a feature separates the classes with no spread at all.
        Arrays.setAll(gap, j -> ratio(gap[j] * gap[j], Math.max(within[j], 1e-12 * gap[j] * gap[j])));
        return gap;
    }

    /** Returns the discriminant power of canonical variate analysis in percent (Galán and colleagues, 2007). */
    public static double[] discriminantPower(double[][] x, boolean[] positive) {
        double[] gap = gap(x, positive);
        double[][] within = Moments.classCentred(x, positive);
        double[] projected = ontoRowSpace(within, gap);
        double[] variance = Moments.variance(within);
        double[] power = new double[gap.length];
        Arrays.setAll(power, j -> ratio(projected[j] * projected[j], variance[j]));
        return Matrices.scaled(power, ratio(100, Arrays.stream(power).sum()));
    }

    /** Returns the indices of the {@code count} highest scores, or of all if there are fewer; best first, ties by index. */
    public static int[] best(double[] scores, int count) {
        Checks.atLeast("The number of features to keep", 1, count);
        Checks.finite("The scores", scores);
        return IntStream.range(0, scores.length)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -scores[j]))
                .limit(count)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static double[] ontoRowSpace(double[][] x, double[] vector) {
        Eigen eigen = LargeMatrices.eigen(LargeMatrices.smallerGram(x));
        int rank = eigen.rank();
        if (rank == 0) {
            return new double[vector.length];
        }
        if (vector.length <= x.length) {
            double[][] basis = Arrays.copyOf(eigen.vectors(), rank);
            return Matrices.combineRows(basis, Matrices.apply(basis, vector));
        }
        double[][] whitener = eigen.whitener();
        return Matrices.combineRows(
                x, Matrices.combineRows(whitener, Matrices.apply(whitener, Matrices.apply(x, vector))));
    }

    private static double[] gap(double[][] x, boolean[] positive) {
        Checks.matrix("the features", x);
        Checks.labels(x.length, positive);
        return Matrices.difference(
                Moments.mean(Moments.ofClass(x, positive, true)), Moments.mean(Moments.ofClass(x, positive, false)));
    }

    private static double ratio(double numerator, double denominator) {
        return denominator > 0 ? numerator / denominator : 0;
    }
}
