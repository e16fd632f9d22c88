package dev.headway.signal.feature;

import dev.headway.signal.learn.LedoitWolf;
import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Common spatial patterns (Ramoser and colleagues, 2000): the filters whose variance differs most between two classes.
 *
 * @param filters {@code [outputs][channels]}, scaled so that the two classes' variances sum to 1
 * @param eigenvalues the positive class's share of each output's variance, largest first
 * @param patterns {@code [outputs][channels]}, each source as it appears on the scalp
 */
public record Csp(double[][] filters, double[] eigenvalues, double[][] patterns) {
    private static final double SMALLEST_VARIANCE = 1e-20;

    /** Fits to band-passed {@code epochs[trial][time][channel]}; see {@link #fromCovariances}. */
    public static Csp fit(double[][][] epochs, boolean[] positive, int perEnd, double shrinkage) {
        Epochs.check(epochs, positive);
        return fromCovariances(
                Epochs.meanCovariance(Moments.ofClass(epochs, positive, false)),
                Epochs.meanCovariance(Moments.ofClass(epochs, positive, true)),
                perEnd,
                shrinkage);
    }

    /**
     * Fits to the classes' mean covariances.
     *
     * @param perEnd filters to keep from each end; all are kept where the rank is less than twice this
     * @param shrinkage of each covariance towards its mean variance, in {@code [0, 1]}
     */
    public static Csp fromCovariances(double[][] negative, double[][] positive, int perEnd, double shrinkage) {
        Checks.atLeast("The number of filters from each end", 1, perEnd);
        double[][] both = Matrices.copy(negative);
        Matrices.addScaled(both, 1, positive);
        // Shrinking gives variance to directions that hold no signal, so the search keeps to the data's own range.
        Eigen spectrum = Eigen.of(both);
        int rank = spectrum.rank();
        Checks.atLeast("The number of independent channels that vary", 1, rank);
        double[][] range = Arrays.copyOf(spectrum.vectors(), rank);
        double[][] total = LedoitWolf.shrink(both, shrinkage);
        Eigen solved = Eigen.generalised(
                Matrices.congruence(range, LedoitWolf.shrink(positive, shrinkage)), Matrices.congruence(range, total));
        int count = solved.values().length;
        int[] kept = IntStream.range(0, count)
                .filter(i -> i < perEnd || i >= count - perEnd)
                .toArray();
        double[][] filters = Matrices.multiply(
                Arrays.stream(kept).mapToObj(i -> solved.vectors()[i]).toArray(double[][]::new), range);
        double[] eigenvalues =
                Arrays.stream(kept).mapToDouble(i -> solved.values()[i]).toArray();
        return new Csp(filters, eigenvalues, Matrices.multiply(filters, total));
    }

    /** Returns the log variance of each filter's output; a flat epoch gives a large negative but finite value. */
    public double[] features(double[][] epoch) {
        return Arrays.stream(Moments.variance(Matrices.applyToRows(filters, epoch)))
                .map(variance -> StrictMath.log(Math.max(variance, SMALLEST_VARIANCE)))
                .toArray();
    }
}
