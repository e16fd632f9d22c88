package dev.headway.signal.kernel;

import java.util.Arrays;

/** The innermost loops in plain Java. A subclass does the same arithmetic in the same order, and so gives the same bits. */
public class Loops {
    /** The quickest form that this JVM can run. */
    public static final Loops BEST = VectorSupport.loops().orElseGet(Loops::new);

    private static final int CACHED_ROWS = 32;

    /** A matrix B, laid out for products with it. */
    public interface Factor {
        /** Overwrites {@code result} with {@code A B}. The caller sees to it that the sizes fit. */
        void multiplyInto(double[][] a, double[][] result);
    }

    Loops() {}

    /**
     * Runs one sample of each channel through a cascade of sections.
     *
     * @param sections {@code [b0, b1, b2, a1, a2]} for each
     * @param delays rows 2k and 2k + 1 belong to section k
     */
    public void cascade(double[][] sections, double[][] delays, double[] row) {
        cascadeFrom(0, sections, delays, row);
    }

    /** The same for the rows {@code [from, to)}, one after another. */
    public void cascade(double[][] sections, double[][] delays, double[][] rows, int from, int to) {
        for (int i = from; i < to; i++) {
            cascadeFrom(0, sections, delays, rows[i]);
        }
    }

    static void cascadeFrom(int channel, double[][] sections, double[][] delays, double[] row) {
        for (int k = 0; k < sections.length; k++) {
            section(channel, sections[k], row, delays[2 * k], delays[2 * k + 1]);
        }
    }

    // Every array is indexed by the bare loop variable: with an offset, the JIT compiler does not vectorise a loop.
    private static void section(int channel, double[] section, double[] row, double[] s1, double[] s2) {
        double b0 = section[0];
        double b1 = section[1];
        double b2 = section[2];
        double a1 = section[3];
        double a2 = section[4];
        for (int c = channel; c < row.length; c++) {
            double x = row[c];
            double y = b0 * x + s1[c];
            s1[c] = b1 * x - a1 * y + s2[c];
            s2[c] = b2 * x - a2 * y;
            row[c] = y;
        }
    }

    /** Prepares a matrix, which must not change afterwards, to be the right factor of many products. */
    public Factor factor(double[][] b) {
        return (a, result) -> multiply(a, b, result);
    }

    /** Overwrites {@code result} with {@code A B}. Each entry adds its terms in order. */
    public static void multiply(double[][] a, double[][] b, double[][] result) {
        for (double[] row : result) {
            Arrays.fill(row, 0);
        }
        for (int from = 0; from < b.length; from += CACHED_ROWS) {
            for (int i = 0; i < a.length; i++) {
                addRows(result[i], b, from, Math.min(b.length, from + CACHED_ROWS), a[i]);
            }
        }
    }

    private static void addRows(double[] sum, double[][] x, int from, int to, double[] w) {
        int k = from;
        for (; k + 4 <= to; k += 4) {
            addFour(sum, sum.length, x, k, w[k], w[k + 1], w[k + 2], w[k + 3]);
        }
        for (; k < to; k++) {
            double[] a = x[k];
            double p = w[k];
            for (int j = 0; j < sum.length; j++) {
                sum[j] += p * a[j];
            }
        }
    }

    /** Adds the rows k to k + 3 of x, weighted by p, q, r and s, to the first {@code length} entries of {@code sum}. */
    public static void addFour(double[] sum, int length, double[][] x, int k, double p, double q, double r, double s) {
        double[] a = x[k];
        double[] b = x[k + 1];
        double[] c = x[k + 2];
        double[] d = x[k + 3];
        for (int j = 0; j < length; j++) {
            sum[j] = sum[j] + p * a[j] + q * b[j] + r * c[j] + s * d[j];
        }
    }
}
