package dev.headway.signal.stats;

import dev.headway.signal.linalg.Checks;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Wilcoxon's signed-rank or rank-sum (Mann-Whitney) test. Ties get mean ranks. The exact p counts every arrangement of
 * those ranks; the normal approximation has the tie correction and no continuity correction.
 *
 * @param statistic signed-rank: the smaller of the two rank sums; rank-sum: U of the first sample
 * @param p two-sided
 * @param pGreater one-sided, for differences above zero or a larger first sample
 * @param rankBiserial the effect size, from -1 to 1
 * @param exact whether p is exact
 */
public record Wilcoxon(double statistic, double p, double pGreater, double rankBiserial, boolean exact) {
    /** The most values for which p and the intervals are exact. */
    public static final int EXACT_LIMIT = 50;

    /** Tests whether differences centre on zero. Zeros are dropped; with nothing left, p is 1. */
    public static Wilcoxon signedRank(double[] differences) {
        return signedRank(
                differences, Arrays.stream(differences).filter(d -> d != 0).count() <= EXACT_LIMIT);
    }

    /** The same with the method chosen. */
    public static Wilcoxon signedRank(double[] differences, boolean exact) {
        Checks.atLeast("The number of differences", 1, differences.length);
        double[] d = Arrays.stream(differences).filter(value -> value != 0).toArray();
        double[] ranks = Descriptive.ranks(Arrays.stream(d).map(Math::abs).toArray());
        double above = IntStream.range(0, d.length)
                .mapToDouble(i -> d[i] > 0 ? ranks[i] : 0)
                .sum();
        double total = Arrays.stream(ranks).sum();
        return of(
                RankSums.ofSigns(ranks, exact),
                above,
                Math.min(above, total - above),
                total > 0 ? 2 * above / total - 1 : 0,
                exact);
    }

    /** Tests whether two independent samples come from one distribution. */
    public static Wilcoxon rankSum(double[] a, double[] b) {
        Checks.atLeast("The size of each sample", 1, Math.min(a.length, b.length));
        double[] ranks = Descriptive.ranks(
                DoubleStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray());
        double sum = Arrays.stream(ranks, 0, a.length).sum();
        double u = sum - a.length * (a.length + 1.0) / 2;
        boolean exact = ranks.length <= EXACT_LIMIT;
        return of(RankSums.ofSubsets(ranks, a.length, exact), sum, u, 2 * u / a.length / b.length - 1, exact);
    }

    private static Wilcoxon of(RankSums chance, double sum, double statistic, double effect, boolean exact) {
        double greater = chance.atLeast(sum);
        return new Wilcoxon(statistic, Math.min(1, 2 * Math.min(greater, chance.atMost(sum))), greater, effect, exact);
    }

    /** Returns the Hodges-Lehmann centre of differences, zeros included. Fewer than 6 cannot bound it. */
    public static Estimate shift(double[] differences) {
        int n = differences.length;
        Checks.atLeast("The number of differences", 1, n);
        double[] averages = IntStream.range(0, n)
                .boxed()
                .flatMapToDouble(i -> Arrays.stream(differences, i, n).map(other -> (differences[i] + other) / 2))
                .toArray();
        return middle(averages, RankSums.ofSigns(untied(n), n <= EXACT_LIMIT), 0);
    }

    /** Returns the Hodges-Lehmann shift of {@code a} over {@code b}: the median of all their differences. */
    public static Estimate shift(double[] a, double[] b) {
        Checks.atLeast("The size of each sample", 1, Math.min(a.length, b.length));
        int n = a.length + b.length;
        double[] gaps =
                Arrays.stream(a).flatMap(x -> Arrays.stream(b).map(y -> x - y)).toArray();
        return middle(gaps, RankSums.ofSubsets(untied(n), a.length, n <= EXACT_LIMIT), a.length * (a.length + 1.0) / 2);
    }

    private static double[] untied(int n) {
        return IntStream.rangeClosed(1, n).asDoubleStream().toArray();
    }

    private static Estimate middle(double[] values, RankSums chance, double leastSum) {
        Arrays.sort(values);
        int cut = (int) Math.floor(
                Tails.solve(k -> -chance.atMost(leastSum + Math.floor(k)), -Estimate.TAIL, -1, values.length) - 0.5);
        double median = Descriptive.median(values);
        return cut < 0
                ? new Estimate(median, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                : new Estimate(median, values[cut], values[values.length - 1 - cut]);
    }
}
