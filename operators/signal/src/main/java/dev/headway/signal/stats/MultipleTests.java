package dev.headway.signal.stats;

import dev.headway.signal.linalg.Checks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Adjusts p values for their number. Results keep the order of the input. */
public final class MultipleTests {
    private MultipleTests() {}

    /** Bounds the probability of any false discovery. */
    public static double[] bonferroni(double[] p) {
        check(p);
        return Arrays.stream(p).map(value -> Math.min(1, value * p.length)).toArray();
    }

    /** Bounds the false discovery rate of independent or positively related tests (Benjamini and Hochberg, 1995). */
    public static double[] benjaminiHochberg(double[] p) {
        return stepUp(p, 1);
    }

    /** Bounds the false discovery rate under any dependence (Benjamini and Yekutieli, 2001). */
    public static double[] benjaminiYekutieli(double[] p) {
        return stepUp(
                p, IntStream.rangeClosed(1, p.length).mapToDouble(i -> 1.0 / i).sum());
    }

    private static double[] stepUp(double[] p, double factor) {
        check(p);
        List<Integer> order = IntStream.range(0, p.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> p[i]))
                .toList();
        double[] adjusted = new double[p.length];
        double least = 1;
        for (int rank = p.length; rank > 0; rank--) {
            int i = order.get(rank - 1);
            least = Math.min(least, factor * p.length * p[i] / rank);
            adjusted[i] = least;
        }
        return adjusted;
    }

    private static void check(double[] p) {
        Arrays.stream(p).forEach(value -> Checks.between("A p value", 0, 1, value));
    }
}
