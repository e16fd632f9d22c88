package dev.headway.signal.stats;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import java.util.Arrays;

/**
 * Pearson's test of independence, without Yates' correction.
 *
 * @param statistic chi squared
 * @param df the degrees of freedom
 * @param p the upper tail
 * @param cramersV the effect size, from 0 to 1
 * @param leastExpected the smallest expected count; below about 5, p is only rough
 */
public record ChiSquare(double statistic, int df, double p, double cramersV, double leastExpected) {

    /** Tests a table of counts. Empty rows and columns are left out; with one row or column left, p is 1. */
    public static ChiSquare independence(double[][] counts) {
        Checks.matrix("the table", counts);
        Arrays.stream(counts)
                .flatMapToDouble(Arrays::stream)
                .forEach(count -> Checks.between("A count", 0, Double.POSITIVE_INFINITY, count));
        double[][] table = withoutEmptyRows(Matrices.transpose(withoutEmptyRows(counts)));
        double[] rows = sums(table);
        double[] columns = sums(Matrices.transpose(table));
        double total = Arrays.stream(rows).sum();
        Checks.positive("The table's total", total);
        double statistic = 0;
        double least = total;
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                double expected = rows[i] * columns[j] / total;
                statistic += (table[i][j] - expected) * (table[i][j] - expected) / expected;
                least = Math.min(least, expected);
            }
        }
        int df = (rows.length - 1) * (columns.length - 1);
        if (df == 0) {
            return new ChiSquare(0, 0, 1, 0, least);
        }
        double v = Math.sqrt(statistic / total / (Math.min(rows.length, columns.length) - 1));
        return new ChiSquare(statistic, df, Tails.chiSquare(statistic, df), v, least);
    }

    private static double[][] withoutEmptyRows(double[][] table) {
        return Arrays.stream(table).filter(row -> Arrays.stream(row).sum() > 0).toArray(double[][]::new);
    }

    private static double[] sums(double[][] table) {
        return Arrays.stream(table).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
    }
}
