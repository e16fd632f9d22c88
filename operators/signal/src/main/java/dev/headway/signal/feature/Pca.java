package dev.headway.signal.feature;

import dev.headway.signal.learn.LinearModel;
import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import dev.headway.signal.linalg.Svd;
import java.util.Arrays;

/**
 * Principal components. With more features than observations the fit works on the n by n Gram matrix.
 *
 * @param mean {@code [p]}
 * @param components {@code [kept][p]}, of unit length, each with its largest entry positive
 * @param variances of the kept components, divisor n - 1, largest first
 */
public record Pca(double[] mean, double[][] components, double[] variances) {

    /** Keeps the fewest components of {@code x[n][p]} whose share of the variance exceeds {@code share}. */
    public static Pca fit(double[][] x, double share) {
        Checks.matrix("the features", x);
        Checks.between("The share of variance", 0, 1, share);
        double[][] centred = Moments.centred(x);
        double[][] gram = LargeMatrices.smallerGram(centred);
        Eigen eigen = LargeMatrices.eigen(gram);
        double wanted = share * Matrices.trace(gram);
        int rank = eigen.rank();
        int kept = 0;
        for (double sum = 0; kept < rank && sum <= wanted; kept++) {
            sum += eigen.values()[kept];
        }
        return new Pca(
                Moments.mean(x),
                Arrays.stream(Svd.leading(centred, eigen, kept).right())
                        .map(Matrices::canonical)
                        .toArray(double[][]::new),
                Matrices.scaled(Arrays.copyOf(eigen.values(), kept), 1.0 / (x.length - 1)));
    }

    /** Returns one observation's scores. */
    public double[] apply(double[] x) {
        Checks.size("The number of features", mean.length, x.length);
        return Matrices.apply(components, Matrices.difference(x, mean));
    }

    /** Returns the scores of every row, with the same bits as one row at a time but several times quicker. */
    public double[][] apply(double[][] x) {
        double[][] loadings = Matrices.transpose(components);
        double[][] scores = new double[x.length][components.length];
        for (int start = 0; start < loadings.length; start += 64) {
            for (int i = 0; i < x.length; i++) {
                Checks.size("The number of features", mean.length, x[i].length);
                for (int j = start; j < Math.min(loadings.length, start + 64); j++) {
                    Matrices.addScaled(scores[i], x[i][j] - mean[j], loadings[j]);
                }
            }
        }
        return scores;
    }

    /** Returns the model that gives on raw features what {@code model} gives on their scores. */
    public LinearModel fold(LinearModel model) {
        double[] weights =
                components.length == 0 ? new double[mean.length] : Matrices.combineRows(components, model.weights());
        return new LinearModel(weights, model.bias() - Matrices.dot(weights, mean));
    }
}
