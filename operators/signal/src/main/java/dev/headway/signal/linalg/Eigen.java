package dev.headway.signal.linalg;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The decomposition {@code A = V' diag(values) V} of a symmetric matrix.
 *
 * @param values the eigenvalues, largest first
 * @param vectors the unit eigenvectors as rows, in the same order
 */
public record Eigen(double[] values, double[][] vectors) {
    /** An eigenvalue of a covariance below this share of the largest counts as zero. */
    public static final double RANK_TOLERANCE = 1e-10;

    /** Decomposes in plain Java, with the same bits on every CPU. {@link LargeMatrices#eigen} is quicker when fitting. */
    public static Eigen of(double[][] symmetric) {
        Checks.size(
                "The number of columns of a square matrix", symmetric.length, Checks.matrix("the matrix", symmetric));
        return SymmetricQl.decompose(symmetric);
    }

    /**
     * Solves {@code A w = value B w} on the range of the covariance {@code B}, with {@code w'B w = 1}. There are as
     * many solutions as {@code B} has rank; they are orthogonal under {@code B}, not in the usual sense.
     */
    public static Eigen generalised(double[][] a, double[][] b) {
        double[][] whitener = of(b).whitener();
        if (whitener.length == 0) {
            return new Eigen(new double[0], whitener);
        }
        Eigen whitened = of(Matrices.congruence(whitener, a));
        return new Eigen(whitened.values, Matrices.multiply(whitened.vectors, whitener));
    }

    /** Returns the number of eigenvalues above {@link #RANK_TOLERANCE} of the largest. */
    public int rank() {
        int rank = 0;
        while (rank < values.length && values[rank] > Math.max(0, RANK_TOLERANCE * values[0])) {
            rank++;
        }
        return rank;
    }

    /** Returns {@code P[rank][p]} with {@code P A P' = I}; directions with no variance are left out. */
    public double[][] whitener() {
        double[][] rows = new double[rank()][];
        Arrays.setAll(rows, i -> Matrices.scaled(vectors[i], 1 / Math.sqrt(values[i])));
        return rows;
    }

    /** Returns the matrix function {@code V' diag(f(values)) V}, such as the root, logarithm or exponential. */
    public double[][] map(DoubleUnaryOperator f) {
        double[][] weighted = new double[values.length][];
        Arrays.setAll(weighted, i -> Matrices.scaled(vectors[i], f.applyAsDouble(values[i])));
        return Matrices.multiply(Matrices.transpose(vectors), weighted);
    }
}
