package dev.headway.signal.learn;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;

/**
 * A covariance shrunk towards a multiple of the identity by the analytic rule of Ledoit and Wolf (2004).
 *
 * @param covariance {@code [p][p]}, divisor n
 * @param shrinkage the weight of the identity, in {@code [0, 1]}
 */
public record LedoitWolf(double[][] covariance, double shrinkage) {

    /** Estimates from {@code x[n][p]}, whose mean is removed; the same bits on every CPU. */
    public static LedoitWolf of(double[][] x) {
        Checks.matrix("the data", x);
        double[][] centred = Moments.centred(x);
        double[][] gram = Matrices.gram(centred);
        double shrinkage = intensity(centred, gram);
        return new LedoitWolf(shrink(Matrices.scaled(gram, 1.0 / x.length), shrinkage), shrinkage);
    }

    /** Returns {@code (1 - shrinkage) S + shrinkage (tr S / p) I}. */
    public static double[][] shrink(double[][] covariance, double shrinkage) {
        Checks.between("The shrinkage", 0, 1, shrinkage);
        double[][] result = Matrices.scaled(covariance, 1 - shrinkage);
        Matrices.addToDiagonal(result, shrinkage * Matrices.trace(covariance) / covariance.length);
        return result;
    }

    /** Returns the shrinkage of centred rows, given either of their two Gram matrices. */
    static double intensity(double[][] centred, double[][] gram) {
        double n = centred.length;
        double fourthPowers = 0;
        for (double[] row : centred) {
            double squared = Matrices.dot(row, row);
            fourthPowers += squared * squared;
        }
        double norm = Matrices.sumOfSquares(gram) / (n * n);
        double trace = Matrices.trace(gram) / n;
        double spread = norm - trace * trace / centred[0].length;
        return spread > 0 ? Math.max(0, Math.min(1, (fourthPowers / n - norm) / (n * spread))) : 0;
    }
}
