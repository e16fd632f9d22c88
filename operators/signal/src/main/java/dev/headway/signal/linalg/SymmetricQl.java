package dev.headway.signal.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Householder reduction and implicit QL (Golub and Van Loan, section 8.3). Live decoding needs it, so it uses only
 * operations that Java rounds alike on every CPU; EJML's solver calls {@code Math.cos} when it is slow to converge.
 */
final class SymmetricQl {
    private static final int MAX_SWEEPS = 200;

    private final int n;
    private final double[] diagonal;
    private final double[] beside;
    private final double[][] vectors;

    private SymmetricQl(int n) {
        this.n = n;
        diagonal = new double[n];
        beside = new double[n];
        vectors = Matrices.identity(n);
    }

    static Eigen decompose(double[][] symmetric) {
        double peak = 0;
        for (double[] row : symmetric) {
            for (double value : row) {
                peak = Math.max(peak, Math.abs(value));
            }
        }
        // A power of two scales exactly, and keeps the squares below from overflowing or vanishing.
        double scale = Math.scalb(1.0, peak == 0 ? 0 : Math.getExponent(peak));
        SymmetricQl work = new SymmetricQl(symmetric.length);
        work.reduce(Matrices.scaled(symmetric, 1 / scale));
        work.diagonalise();
        int[] order = IntStream.range(0, work.n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -work.diagonal[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        return new Eigen(
                Arrays.stream(order).mapToDouble(i -> work.diagonal[i] * scale).toArray(),
                Arrays.stream(order).mapToObj(i -> work.vectors[i]).toArray(double[][]::new));
    }

    /** Works from the last row up, leaving the reflector of step k, of squared length 2, in {@code a[k][0..k)}. */
    private void reduce(double[][] a) {
        for (int k = n - 1; k >= 1; k--) {
            double[] v = Arrays.copyOf(a[k], k);
            diagonal[k] = a[k][k];
            double norm = Math.copySign(Math.sqrt(Matrices.dot(v, v)), v[k - 1]);
            if (Math.abs(norm) < 1e-100) {
                a[k] = new double[k];
                continue;
            }
            beside[k - 1] = -norm;
            v[k - 1] += norm;
            a[k] = Matrices.scaled(v, 1 / Math.sqrt(norm * v[k - 1]));
            reflectBothSides(a, a[k]);
        }
        diagonal[0] = a[0][0];
        for (int k = 1; k < n; k++) {
            double[] w = combine(vectors, a[k]);
            for (int i = 0; i < k; i++) {
                add(vectors[i], -a[k][i], w, k);
            }
        }
        double[][] transposed = Matrices.transpose(vectors);
        System.arraycopy(transposed, 0, vectors, 0, n);
    }

    private static void reflectBothSides(double[][] a, double[] v) {
        double[] w = combine(a, v);
        add(w, -Matrices.dot(w, v) / 2, v, v.length);
        for (int i = 0; i < v.length; i++) {
            double[] row = a[i];
            double vi = v[i];
            double wi = w[i];
            for (int j = 0; j < v.length; j++) {
                row[j] -= vi * w[j] + wi * v[j];
            }
        }
    }

    private static double[] combine(double[][] a, double[] v) {
        double[] w = new double[v.length];
        for (int i = 0; i < v.length; i++) {
            add(w, v[i], a[i], v.length);
        }
        return w;
    }

    private static void add(double[] sum, double factor, double[] x, int length) {
        for (int j = 0; j < length; j++) {
            sum[j] += factor * x[j];
        }
    }

    private void diagonalise() {
        for (int low = 0; low < n; low++) {
            int sweeps = 0;
            for (int high = blockEnd(low); high > low; high = blockEnd(low)) {
                if (++sweeps > MAX_SWEEPS) {
                    throw new ArithmeticException("An eigenvalue did not settle in " + MAX_SWEEPS + " sweeps");
                }
                sweep(low, high);
            }
        }
    }

    private int blockEnd(int low) {
        int m = low;
        // The largest entry was scaled to about 1, so the constant term is far below its rounding error.
        while (m < n - 1
                && Math.abs(beside[m]) > 0x1p-53 * (Math.abs(diagonal[m]) + Math.abs(diagonal[m + 1])) + 1e-19) {
            m++;
        }
        return m;
    }

    private void sweep(int low, int high) {
        double g = (diagonal[low + 1] - diagonal[low]) / (2 * beside[low]);
        g = diagonal[high] - diagonal[low] + beside[low] / (g + Math.copySign(Math.sqrt(g * g + 1), g));
        double sin = 1;
        double cos = 1;
        double shift = 0;
        for (int i = high - 1; i >= low; i--) {
            double f = sin * beside[i];
            double b = cos * beside[i];
            double r = Math.sqrt(f * f + g * g);
            beside[i + 1] = r;
            if (r == 0) {
                diagonal[i + 1] -= shift;
                beside[high] = 0;
                return;
            }
            sin = f / r;
            cos = g / r;
            g = diagonal[i + 1] - shift;
            r = (diagonal[i] - g) * sin + 2 * cos * b;
            shift = sin * r;
            diagonal[i + 1] = g + shift;
            g = cos * r - b;
            rotate(vectors[i], vectors[i + 1], cos, sin);
        }
        diagonal[low] -= shift;
        beside[low] = g;
        beside[high] = 0;
    }

    private static void rotate(double[] x, double[] y, double cos, double sin) {
        for (int j = 0; j < x.length; j++) {
            double a = x[j];
            double b = y[j];
            x[j] = cos * a - sin * b;
            y[j] = sin * a + cos * b;
        }
    }
}
