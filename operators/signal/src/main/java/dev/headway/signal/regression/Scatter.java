package dev.headway.signal.regression;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;

/**
 * The count, mean and centred sums of products of some rows. Parts can be joined and taken away, so that the covariance
 * of every training set follows from one pass over the folds.
 */
public record Scatter(long count, double[] mean, double[][] products) {
    private static final int CHUNK = 8192;

    /** Sums {@code rows[n][p]}. */
    public static Scatter of(double[][] rows) {
        if (rows.length > CHUNK) {
            int half = rows.length / 2;
            return of(Arrays.copyOf(rows, half)).plus(of(Arrays.copyOfRange(rows, half, rows.length)));
        }
        Checks.matrix("the signal", rows);
        return new Scatter(rows.length, Moments.mean(rows), LargeMatrices.gram(Moments.centred(rows)));
    }

    /** Returns the sums of both sets of rows together. */
    public Scatter plus(Scatter other) {
        return join(other, 1);
    }

    /** Returns the sums without {@code part}, which must be some of these rows. */
    public Scatter minus(Scatter part) {
        Checks.atLeast("The number of rows left", 1, count - part.count);
        return join(part, -1);
    }

    private Scatter join(Scatter other, int sign) {
        long joined = count + sign * other.count;
        double share = (double) sign * other.count / joined;
        double[] gap = Matrices.difference(other.mean, mean);
        double[] newMean = mean.clone();
        Matrices.addScaled(newMean, share, gap);
        double[][] sum = Matrices.copy(products);
        Matrices.addScaled(sum, sign, other.products);
        Matrices.addScaled(sum, share * count, Matrices.gram(new double[][] {gap}));
        return new Scatter(joined, newMean, sum);
    }

    /** Returns the covariance, divisor n. */
    public double[][] covariance() {
        return Matrices.scaled(products, 1.0 / count);
    }
}
