package dev.headway.signal.feature;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;

/** What the features share about {@code epochs[trial][time][channel]}. */
public final class Epochs {
    private Epochs() {}

    /** Returns the mean of one class's epochs, {@code [time][channel]}. */
    public static double[][] classMean(double[][][] epochs, boolean[] positive, boolean wanted) {
        return mean(Moments.ofClass(epochs, positive, wanted));
    }

    /** Returns the entry-wise mean of matrices of one shape. */
    public static double[][] mean(double[][][] matrices) {
        Checks.atLeast("The number of matrices", 1, matrices.length);
        double[][] sum = new double[matrices[0].length][Matrices.columns(matrices[0])];
        for (double[][] matrix : matrices) {
            Matrices.addScaled(sum, 1.0 / matrices.length, matrix);
        }
        return sum;
    }

    /** Returns an epoch as one feature vector, in which {@code [t][c]} has index {@code t * channels + c}. */
    public static double[] flatten(double[][] epoch) {
        int channels = Matrices.columns(epoch);
        double[] flat = new double[epoch.length * channels];
        for (int t = 0; t < epoch.length; t++) {
            System.arraycopy(epoch[t], 0, flat, t * channels, channels);
        }
        return flat;
    }

    static void check(double[][][] epochs, boolean[] positive) {
        Checks.labels(epochs.length, positive);
        for (double[][] epoch : epochs) {
            Checks.size("The number of channels", Matrices.columns(epochs[0]), Checks.matrix("an epoch", epoch));
        }
    }

    /** Returns the mean of the epochs' own covariances. */
    static double[][] meanCovariance(double[][][] epochs) {
        int channels = Matrices.columns(epochs[0]);
        double[][] sum = new double[channels][channels];
        for (double[][] epoch : epochs) {
            Matrices.addScaled(sum, 1.0 / epochs.length / epoch.length, LargeMatrices.gram(Moments.centred(epoch)));
        }
        return sum;
    }
}
