package dev.headway.signal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.signal.linalg.Matrices;
import dev.headway.testing.ReferenceCase;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** Seeded data, and the shapes in which the reference files hold labels and epochs. */
public final class Samples {
    private Samples() {}

    public static double[][] gaussian(long seed, int rows, int columns) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] x = new double[rows][columns];
        for (double[] row : x) {
            Arrays.setAll(row, j -> random.nextGaussian());
        }
        return x;
    }

    /** Every third observation is positive. */
    public static boolean[] thirds(int count) {
        boolean[] positive = new boolean[count];
        for (int i = 0; i < count; i += 3) {
            positive[i] = true;
        }
        return positive;
    }

    /** Noise in which the first three features of {@link #thirds}' positives are raised. */
    public static double[][] shifted(long seed, int rows, int columns, double shift) {
        double[][] x = gaussian(seed, rows, columns);
        for (int i = 0; i < rows; i += 3) {
            for (int j = 0; j < 3; j++) {
                x[i][j] += shift;
            }
        }
        return x;
    }

    public static double[][] input(ReferenceCase c, String key) {
        return ReferenceCase.matrix(c.inputs().path(key));
    }

    public static double[] values(ReferenceCase c, String key) {
        return ReferenceCase.vector(c.inputs().path(key));
    }

    public static boolean[] labels(ReferenceCase c) {
        double[] y = values(c, "y");
        boolean[] positive = new boolean[y.length];
        for (int i = 0; i < y.length; i++) {
            positive[i] = y[i] == 1;
        }
        return positive;
    }

    /** Reads a list of matrices and transposes each, since the files hold epochs by channel. */
    public static double[][][] epochs(ReferenceCase c, String key) {
        return c.inputs()
                .path(key)
                .valueStream()
                .map(ReferenceCase::matrix)
                .map(Matrices::transpose)
                .toArray(double[][][]::new);
    }

    public static double[] each(double[][] rows, ToDoubleFunction<double[]> score) {
        return Arrays.stream(rows).mapToDouble(score).toArray();
    }

    public static void assertClose(double[][] got, double[][] want, double tolerance) {
        assertThat(got.length).isEqualTo(want.length);
        for (int i = 0; i < got.length; i++) {
            assertThat(got[i].length).isEqualTo(want[i].length);
            for (int j = 0; j < got[i].length; j++) {
                if (!(Math.abs(got[i][j] - want[i][j]) <= tolerance)) {
                    throw new AssertionError("[" + i + "][" + j + "] is " + got[i][j] + ", not " + want[i][j]);
                }
            }
        }
    }
}
