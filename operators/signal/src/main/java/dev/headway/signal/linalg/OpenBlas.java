package dev.headway.signal.linalg;

import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.bytedeco.openblas.global.openblas;
import org.jspecify.annotations.Nullable;

/** The native forms of {@link LargeMatrices}, on one thread. The library is loaded when first asked for. */
final class OpenBlas {
    private static final boolean LOADED = load();
    static final int BY_ROWS = 101;
    private static final int BY_COLUMNS = 102;
    static final int PLAIN = 111;
    static final int TRANSPOSED = 112;
    private static final int LOWER_HALF = 122;
    private static final byte LOWER = 'L';
    private static final byte LEFT = 'L';

    private OpenBlas() {}

    private static boolean load() {
        try {
            openblas.blas_set_num_threads(1);
            // The first LAPACK call loads a second library, which may be what fails.
            return openblas.LAPACKE_dpotrf(BY_COLUMNS, LOWER, 1, new double[] {1}, 1) == 0;
        } catch (LinkageError | RuntimeException e) {
            System.getLogger(OpenBlas.class.getName())
                    .log(System.Logger.Level.DEBUG, "OpenBLAS did not load, so fitting uses plain Java", e);
            return false;
        }
    }

    static boolean loaded() {
        return LOADED;
    }

    static double[][] gram(double[][] x) {
        int p = Matrices.columns(x);
        try (NativeArray a = NativeArray.of(x);
                NativeArray c = new NativeArray((long) p * p)) {
            openblas.cblas_dsyrk(BY_ROWS, LOWER_HALF, TRANSPOSED, p, x.length, 1, a.at(0), p, 0, c.at(0), p);
            double[][] gram = c.rows(p, p);
            for (int i = 0; i < p; i++) {
                for (int j = 0; j < i; j++) {
                    gram[j][i] = gram[i][j];
                }
            }
            return gram;
        }
    }

    static double[][] multiply(double[][] left, double[][] right) {
        int m = left.length;
        int k = right.length;
        int n = Matrices.columns(right);
        try (NativeArray a = NativeArray.of(left);
                NativeArray b = NativeArray.of(right);
                NativeArray c = new NativeArray((long) m * n)) {
            openblas.cblas_dgemm(BY_ROWS, PLAIN, PLAIN, m, n, k, 1, a.at(0), k, b.at(0), n, 0, c.at(0), n);
            return c.rows(m, n);
        }
    }

    static double[][][] shiftedProducts(double[][] left, double[][] right, int step, int count) {
        int m = Matrices.columns(left);
        int n = Matrices.columns(right);
        double[][][] products = new double[count][][];
        try (NativeArray a = NativeArray.of(left);
                NativeArray b = NativeArray.of(right);
                NativeArray c = new NativeArray((long) m * n)) {
            for (int j = 0; j < count; j++) {
                long start = (long) j * step * n;
                openblas.cblas_dgemm(
                        BY_ROWS, TRANSPOSED, PLAIN, m, n, left.length, 1, a.at(0), m, b.at(start), n, 0, c.at(0), n);
                products[j] = c.rows(m, n);
            }
        }
        return products;
    }

    static Eigen eigen(double[][] symmetric) {
        int n = symmetric.length;
        try (NativeArray a = NativeArray.of(symmetric);
                NativeArray w = new NativeArray(n)) {
            require("dsyevd", openblas.LAPACKE_dsyevd(BY_COLUMNS, (byte) 'V', LOWER, n, a.at(0), n, w.at(0)));
            double[] ascending = w.rows(1, n)[0];
            double[][] vectors = a.rows(n, n);
            Collections.reverse(Arrays.asList(vectors));
            return new Eigen(
                    IntStream.range(0, n).mapToDouble(i -> ascending[n - 1 - i]).toArray(), vectors);
        }
    }

    /** Returns the solutions as rows, or null if the matrix plus the ridge is not positive definite. */
    static double @Nullable [][] solve(double[][] symmetric, double ridge, double[][] rightSides) {
        int n = symmetric.length;
        try (NativeArray a = NativeArray.of(symmetric);
                NativeArray b = NativeArray.of(rightSides)) {
            for (int i = 0; i < n; i++) {
                a.at((long) i * n + i).put(symmetric[i][i] + ridge);
            }
            int status = openblas.LAPACKE_dposv_work(BY_COLUMNS, LOWER, n, rightSides.length, a.at(0), n, b.at(0), n);
            return status == 0 ? b.rows(rightSides.length, n) : null;
        }
    }

    /** Stops at the tridiagonal form {@code Q T Q'}, where each further ridge costs next to nothing. */
    static double[][][] solveRidge(double[][] symmetric, double[][] rightSides, double[] ridges) {
        int n = symmetric.length;
        int count = rightSides.length;
        try (NativeArray a = NativeArray.of(symmetric);
                NativeArray diagonal = new NativeArray(n);
                NativeArray beside = new NativeArray(n);
                NativeArray tau = new NativeArray(n)) {
            require(
                    "dsytrd",
                    openblas.LAPACKE_dsytrd(BY_COLUMNS, LOWER, n, a.at(0), n, diagonal.at(0), beside.at(0), tau.at(0)));
            double[] d = diagonal.rows(1, n)[0];
            double[] e = beside.rows(1, n - 1)[0];
            double[][] rotated = rotate(a, tau, 'T', rightSides);
            double[][] solved = new double[ridges.length * count][];
            Arrays.setAll(solved, i -> solveTridiagonal(d, e, ridges[i / count], rotated[i % count]));
            double[][] all = rotate(a, tau, 'N', solved);
            return IntStream.range(0, ridges.length)
                    .mapToObj(l -> Arrays.copyOfRange(all, l * count, (l + 1) * count))
                    .toArray(double[][][]::new);
        }
    }

    private static double[][] rotate(NativeArray reflectors, NativeArray tau, char transpose, double[][] rows) {
        int n = Matrices.columns(rows);
        int room = 64 * (rows.length + 128);
        try (NativeArray c = NativeArray.of(rows);
                NativeArray work = new NativeArray(room)) {
            int status = openblas.LAPACKE_dormtr_work(
                    BY_COLUMNS,
                    LEFT,
                    LOWER,
                    (byte) transpose,
                    n,
                    rows.length,
                    reflectors.at(0),
                    n,
                    tau.at(0),
                    c.at(0),
                    n,
                    work.at(0),
                    room);
            require("dormtr", status);
            return c.rows(rows.length, n);
        }
    }

    private static double[] solveTridiagonal(double[] diagonal, double[] beside, double ridge, double[] b) {
        int n = b.length;
        double[] x = b.clone();
        double[] pivots = new double[n];
        pivots[0] = diagonal[0] + ridge;
        for (int i = 1; i < n; i++) {
            double factor = beside[i - 1] / pivots[i - 1];
            pivots[i] = diagonal[i] + ridge - factor * beside[i - 1];
            x[i] -= factor * x[i - 1];
        }
        x[n - 1] /= pivots[n - 1];
        for (int i = n - 2; i >= 0; i--) {
            x[i] = (x[i] - beside[i] * x[i + 1]) / pivots[i];
        }
        return x;
    }

    private static void require(String routine, int status) {
        if (status != 0) {
            throw new ArithmeticException("LAPACK's " + routine + " failed with status " + status);
        }
    }
}
