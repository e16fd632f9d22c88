package dev.headway.signal.learn;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Linear discriminant analysis for epochs of many channels and few trials.
 *
 * <p>With a few dozen trials, ordinary LDA loses most of its power to noise in two estimates. Here the covariance is
 * taken as a product of one over channels and one over time (Huizenga and colleagues, 2002), which every sample of every
 * trial helps to estimate. And since a response comes from few sources, the singular values of the whitened difference of
 * the class means are shrunk by as much as noise alone would give (Gavish and Donoho, 2017).
 */
public final class SeparableLda {
    private static final int ROUNDS = 2;
    /** Directions that noise could explain keep this share, so that a faint response is weakened and not lost. */
    private static final double LEAST_SHARE = 0.1;
    /** Slow signals make neighbouring times nearly collinear. */
    private static final double TIME_SHRINKAGE = 0.01;

    private SeparableLda() {}

    /**
     * Fits with equal priors.
     *
     * @param x {@code [trial][channel * times + time]}
     * @param shrinkage of the covariance over channels. More of it favours broad patterns, which a faint response needs
     */
    public static LinearModel fit(double[][] x, boolean[] positive, int times, double shrinkage) {
        Checks.matrix("the features", x);
        int positives = Checks.labels(x.length, positive);
        Checks.size("The remainder of the features after whole channels", 0, x[0].length % times);
        double[][][] residuals = Stream.of(Moments.classCentred(x, positive))
                .map(row -> grid(row, times))
                .toArray(double[][][]::new);
        double[][] overTime = Matrices.identity(times);
        double[][] overChannels = Matrices.identity(x[0].length / times);
        for (int round = 0; round < ROUNDS && overTime.length > 0; round++) {
            overChannels = whitener(residuals, overTime, true, shrinkage);
            overTime =
                    overChannels.length == 0 ? overChannels : whitener(residuals, overChannels, false, TIME_SHRINKAGE);
        }
        if (overTime.length == 0) {
            return new LinearModel(new double[x[0].length], 0);
        }
        double[] positiveMean = Moments.mean(Moments.ofClass(x, positive, true));
        double[] negativeMean = Moments.mean(Moments.ofClass(x, positive, false));
        double[][] gap = Matrices.multiply(
                Matrices.multiply(overChannels, grid(Matrices.difference(positiveMean, negativeMean), times)),
                Matrices.transpose(overTime));
        double[][] kept = denoised(gap, Math.sqrt(1.0 / positives + 1.0 / (x.length - positives)));
        double[] weights = Stream.of(
                        Matrices.multiply(Matrices.multiply(Matrices.transpose(overChannels), kept), overTime))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return new LinearModel(
                weights, -(Matrices.dot(weights, positiveMean) + Matrices.dot(weights, negativeMean)) / 2);
    }

    /** Whitens one dimension of the residuals, given the whitener of the other. */
    private static double[][] whitener(double[][][] residuals, double[][] other, boolean ofChannels, double shrinkage) {
        double[][] rows = Stream.of(residuals)
                .flatMap(epoch -> Stream.of(Matrices.multiply(other, ofChannels ? Matrices.transpose(epoch) : epoch)))
                .toArray(double[][]::new);
        double[][] covariance = Matrices.scaled(Matrices.gram(rows), 1.0 / rows.length);
        return Eigen.of(LedoitWolf.shrink(covariance, shrinkage)).whitener();
    }

    /** Shrinks the singular values of a matrix whose entries each carry independent noise of SD {@code noise}. */
    private static double[][] denoised(double[][] matrix, double noise) {
        int longer = Math.max(matrix.length, matrix[0].length);
        double aspect = Math.min(matrix.length, matrix[0].length) / (double) longer;
        Eigen eigen = Eigen.of(Matrices.gram(matrix));
        return Matrices.multiply(matrix, eigen.map(square -> {
            double y2 = square / (noise * noise * longer);
            double excess = y2 - aspect - 1;
            return excess <= 2 * Math.sqrt(aspect)
                    ? LEAST_SHARE
                    : Math.max(LEAST_SHARE, Math.sqrt(excess * excess - 4 * aspect) / y2);
        }));
    }

    private static double[][] grid(double[] features, int times) {
        double[][] grid = new double[features.length / times][];
        Arrays.setAll(grid, c -> Arrays.copyOfRange(features, c * times, (c + 1) * times));
        return grid;
    }
}
