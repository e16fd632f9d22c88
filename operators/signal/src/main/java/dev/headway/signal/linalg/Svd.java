package dev.headway.signal.linalg;

import java.util.Arrays;

/**
 * The thin singular value decomposition {@code X = left' diag(values) right} of {@code X[n][p]}, for fitting. It comes
 * from the smaller Gram matrix, so singular values below 1e-5 of the largest count as zero and are left out.
 *
 * @param left {@code [rank][n]}, orthonormal rows
 * @param values largest first
 * @param right {@code [rank][p]}, orthonormal rows
 */
public record Svd(double[][] left, double[] values, double[][] right) {

    /** Decomposes {@code x}. */
    public static Svd of(double[][] x) {
        return leading(x, LargeMatrices.eigen(LargeMatrices.smallerGram(x)), Integer.MAX_VALUE);
    }

    /** Returns at most {@code count} leading components, given the decomposed {@link LargeMatrices#smallerGram}. */
    public static Svd leading(double[][] x, Eigen smallerGram, int count) {
        boolean wide = Matrices.columns(x) > x.length;
        int rank = Math.min(count, smallerGram.rank());
        double[] values =
                Arrays.stream(smallerGram.values(), 0, rank).map(Math::sqrt).toArray();
        double[][] known = Arrays.copyOf(smallerGram.vectors(), rank);
        double[][] whitened = Arrays.copyOf(smallerGram.whitener(), rank);
        double[][] other = LargeMatrices.multiply(whitened, wide ? x : Matrices.transpose(x));
        return wide ? new Svd(known, values, other) : new Svd(other, values, known);
    }
}
