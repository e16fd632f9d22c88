package dev.headway.signal.filter;

import java.util.Arrays;

/**
 * Filters a whole recording forward and then backward, as SciPy's {@code sosfiltfilt} does. The gain is squared and
 * nothing is delayed, but every output depends on all later samples, so a response leaks into the time before its
 * cause. For analysis only.
 */
public final class ZeroPhaseFilter {
    private ZeroPhaseFilter() {}

    /**
     * Filters {@code rows[sample][channel]} into a new array, with SciPy's default padding of {@code 3 (poles + 1)}
     * samples, or as much of it as a shorter recording allows.
     */
    public static double[][] apply(Sections sections, double[][] rows) {
        int poles = Arrays.stream(sections.biquads())
                .mapToInt(section -> section.b2() == 0 ? 1 : 2)
                .sum();
        return rows.length == 0 ? new double[0][] : apply(sections, rows, Math.min(3 * (poles + 1), rows.length - 1));
    }

    /** The same, with each end first extended by {@code padding} samples of its odd reflection. */
    public static double[][] apply(Sections sections, double[][] rows, int padding) {
        int n = rows.length;
        if (padding < 0 || padding >= n) {
            throw new IllegalArgumentException(
                    "The padding must be at least 0 and below the number of samples (" + n + "), but is " + padding);
        }
        double[][] padded = new double[n + 2 * padding][];
        for (int i = 0; i < n; i++) {
            Rows.checkWidth(rows[i], rows[0].length);
            padded[padding + i] = rows[i].clone();
        }
        for (int k = 1; k <= padding; k++) {
            padded[padding - k] = reflect(rows[k], rows[0]);
            padded[padding + n - 1 + k] = reflect(rows[n - 1 - k], rows[n - 1]);
        }
        CausalFilter filter = new CausalFilter(sections, rows[0].length);
        for (double[] row : padded) {
            filter.step(row);
        }
        filter.reset();
        for (int i = padded.length - 1; i >= padding; i--) {
            filter.step(padded[i]);
        }
        return Arrays.copyOfRange(padded, padding, padding + n);
    }

    private static double[] reflect(double[] row, double[] pivot) {
        double[] reflected = new double[row.length];
        Arrays.setAll(reflected, c -> 2 * pivot[c] - row[c]);
        return reflected;
    }
}
