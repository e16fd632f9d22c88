package dev.headway.signal.linalg;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The costly steps of fitting. The last bits may depend on the CPU, so nothing that runs live may call these. */
public final class LargeMatrices {
    private LargeMatrices() {}

    /** Returns {@code X'X}. */
    public static double[][] gram(double[][] x) {
        return Matrices.gram(x);
    }

    /** Returns {@code X X'} if there are more columns than rows, else {@code X'X}; both have the same spectrum. */
    public static double[][] smallerGram(double[][] x) {
        return gram(Matrices.columns(x) > x.length ? Matrices.transpose(x) : x);
    }

    /** Returns {@code A B}. */
    public static double[][] multiply(double[][] a, double[][] b) {
        return Matrices.multiply(a, b);
    }

    /** Decomposes a symmetric matrix. */
    public static Eigen eigen(double[][] symmetric) {
        return Eigen.of(symmetric);
    }

    /** Solves {@code A x = b} by Cholesky's method, for a positive definite {@code A}. */
    public static double[] solve(double[][] positiveDefinite, double[] b) {
        Checks.size("The length of the right-hand side", positiveDefinite.length, b.length);
        DMatrixRMaj x = new DMatrixRMaj(b.length, 1);
        if (!CommonOps_DDRM.solveSPD(new DMatrixRMaj(positiveDefinite), new DMatrixRMaj(b), x)) {
            throw new IllegalArgumentException(
                    "The matrix must be positive definite, but has an eigenvalue of 0 or less");
        }
        return x.data;
    }
}
