package dev.headway.signal.stats;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;
import java.util.Optional;

/**
 * One effect of a repeated-measures analysis of variance.
 *
 * @param f the statistic
 * @param df1 the effect's degrees of freedom, uncorrected
 * @param df2 the error's degrees of freedom, uncorrected
 * @param epsilon of Greenhouse and Geisser (1959), from {@code 1 / df1} to 1
 * @param sphericity Mauchly's test; empty with two levels, or with no more people than {@code df1}
 */
public record RepeatedMeasures(double f, int df1, int df2, double epsilon, Optional<Mauchly> sphericity) {

    /** Mauchly's W, with the p of its first-order chi-square approximation. */
    public record Mauchly(double w, double p) {}

    /** The three effects of two factors. */
    public record TwoWay(RepeatedMeasures first, RepeatedMeasures second, RepeatedMeasures interaction) {}

    /** Analyses {@code data[person][level]}. */
    public static RepeatedMeasures oneWay(double[][] data) {
        return effect(data, helmert(Checks.matrix("the data", data)));
    }

    /** Analyses {@code data[person][level of the first factor][level of the second]}. */
    public static TwoWay twoWay(double[][][] data) {
        Checks.atLeast("The number of people", 2, data.length);
        int a = data[0].length;
        int b = Matrices.columns(data[0]);
        for (double[][] person : data) {
            Checks.size("The number of levels of the first factor", a, person.length);
            Checks.size("The number of levels of the second factor", b, Checks.matrix("the data", person));
        }
        double[][] flat = Arrays.stream(data)
                .map(person ->
                        Arrays.stream(person).flatMapToDouble(Arrays::stream).toArray())
                .toArray(double[][]::new);
        return new TwoWay(
                effect(flat, kronecker(helmert(a), constant(b))),
                effect(flat, kronecker(constant(a), helmert(b))),
                effect(flat, kronecker(helmert(a), helmert(b))));
    }

    /** Returns p with sphericity assumed. */
    public double p() {
        return Tails.fisher(f, df1, df2);
    }

    /** Returns p with both degrees of freedom multiplied by epsilon. */
    public double pGreenhouseGeisser() {
        return Tails.fisher(f, epsilon * df1, epsilon * df2);
    }

    /** Returns whether the corrected p is the one to report: Mauchly's test rejects at 5%, or cannot be made. */
    public boolean needsCorrection() {
        return sphericity.map(test -> test.p < 0.05).orElse(df1 > 1);
    }

    /** Returns the effect size. */
    public double partialEtaSquared() {
        return Double.isInfinite(f) ? 1 : f * df1 / (f * df1 + df2);
    }

    private static RepeatedMeasures effect(double[][] data, double[][] contrasts) {
        int n = data.length;
        int d = contrasts.length;
        Checks.atLeast("The number of people", 2, n);
        double[][] scores = Matrices.applyToRows(contrasts, data);
        double[] mean = Moments.mean(scores);
        double[][] covariance = Matrices.scaled(Moments.covariance(scores), n / (n - 1.0));
        double error = Matrices.trace(covariance);
        double signal = n * Matrices.dot(mean, mean);
        // Contrasts of equal values leave rounding errors, whose ratio would pass for an effect.
        double rounding = 1e-26 * Matrices.sumOfSquares(data);
        if (error <= rounding) {
            return new RepeatedMeasures(
                    signal <= rounding ? 0 : Double.POSITIVE_INFINITY, d, d * (n - 1), 1, Optional.empty());
        }
        return new RepeatedMeasures(
                signal / error,
                d,
                d * (n - 1),
                error * error / (d * Matrices.sumOfSquares(covariance)),
                d > 1 && n > d ? Optional.of(mauchly(covariance, n)) : Optional.empty());
    }

    private static Mauchly mauchly(double[][] covariance, int n) {
        double d = covariance.length;
        double level = Matrices.trace(covariance) / d;
        double logW = Arrays.stream(Eigen.of(covariance).values())
                .map(value -> StrictMath.log(Math.max(0, value) / level))
                .sum();
        double statistic = -(n - 1 - (2 * d * d + d + 2) / (6 * d)) * logW;
        return new Mauchly(StrictMath.exp(logW), Tails.chiSquare(statistic, d * (d + 1) / 2 - 1));
    }

    private static double[][] helmert(int levels) {
        Checks.atLeast("The number of levels", 2, levels);
        double[][] contrasts = new double[levels - 1][levels];
        for (int k = 1; k < levels; k++) {
            double unit = 1 / Math.sqrt(k * (k + 1.0));
            Arrays.fill(contrasts[k - 1], 0, k, unit);
            contrasts[k - 1][k] = -k * unit;
        }
        return contrasts;
    }

    private static double[][] constant(int levels) {
        double[] row = new double[levels];
        Arrays.fill(row, 1 / Math.sqrt(levels));
        return new double[][] {row};
    }

    private static double[][] kronecker(double[][] a, double[][] b) {
        return Arrays.stream(a)
                .flatMap(outer -> Arrays.stream(b)
                        .map(inner -> Arrays.stream(outer)
                                .flatMap(x -> Arrays.stream(Matrices.scaled(inner, x)))
                                .toArray()))
                .toArray(double[][]::new);
    }
}
