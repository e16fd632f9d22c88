package dev.headway.signal.feature;

import dev.headway.signal.learn.LedoitWolf;
import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;

/** Covariances of epochs and their affine-invariant geometry (Barachant and colleagues, 2012). Plain Java throughout. */
public final class Riemann {
    private static final int MAX_STEPS = 100;
    private static final double TOLERANCE = 1e-8;

    private Riemann() {}

    /** Returns the covariance of {@code epoch[time][channel]} with Ledoit and Wolf's shrinkage. */
    public static double[][] ledoitWolfCovariance(double[][] epoch) {
        return LedoitWolf.of(epoch).covariance();
    }

    /** Returns the covariance with oracle approximating shrinkage (Chen and colleagues, 2010), in scikit-learn's form. */
    public static double[][] oasCovariance(double[][] epoch) {
        double p = Checks.matrix("the epoch", epoch);
        double[][] covariance = Moments.covariance(epoch);
        double meanSquare = Matrices.sumOfSquares(covariance) / (p * p);
        double level = Matrices.trace(covariance) / p;
        double spread = (epoch.length + 1) * (meanSquare - level * level / p);
        return LedoitWolf.shrink(covariance, spread > 0 ? Math.min(1, (meanSquare + level * level) / spread) : 1);
    }

    /** Returns the distance between two positive definite matrices. */
    public static double distance(double[][] a, double[][] b) {
        return Math.sqrt(Matrices.sumOfSquares(logAt(inverseRoot(a), b)));
    }

    /** Returns the matrix with the least sum of squared distances to {@code covariances[n][p][p]}. */
    public static double[][] mean(double[][][] covariances) {
        return mean(covariances, TOLERANCE);
    }

    /** Returns a matrix about {@code tolerance} or less from that mean, which takes fewer steps. */
    public static double[][] mean(double[][][] covariances, double tolerance) {
        double[][] mean = Epochs.mean(covariances);
        double step = 1;
        double previous = Double.POSITIVE_INFINITY;
        for (int i = 0; i < MAX_STEPS && step > 1e-3; i++) {
            Eigen at = floored(mean);
            double[][] inverseRoot = at.map(value -> 1 / Math.sqrt(value));
            double[][] direction = Epochs.mean(
                    Arrays.stream(covariances).map(c -> logAt(inverseRoot, c)).toArray(double[][][]::new));
            double norm = Math.sqrt(Matrices.sumOfSquares(direction));
            if (norm < tolerance) {
                break;
            }
            step = norm > previous ? step / 2 : step;
            previous = norm;
            mean = Matrices.congruence(
                    at.map(Math::sqrt),
                    Eigen.of(Matrices.scaled(direction, step)).map(StrictMath::exp));
        }
        return mean;
    }

    static double[][] inverseRoot(double[][] covariance) {
        return floored(covariance).map(value -> 1 / Math.sqrt(value));
    }

    static double[][] logAt(double[][] inverseRoot, double[][] covariance) {
        return floored(Matrices.congruence(inverseRoot, covariance)).map(StrictMath::log);
    }

    /** Raises eigenvalues that are lost in rounding, so that a singular matrix, as of a flat epoch, stays finite. */
    private static Eigen floored(double[][] covariance) {
        Eigen eigen = Eigen.of(covariance);
        double floor = eigen.values()[0] > 0 ? 1e-15 * eigen.values()[0] : 1e-15;
        return new Eigen(
                Arrays.stream(eigen.values())
                        .map(value -> Math.max(floor, value))
                        .toArray(),
                eigen.vectors());
    }
}
