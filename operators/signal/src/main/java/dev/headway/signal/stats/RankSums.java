package dev.headway.signal.stats;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import java.util.Arrays;

/** The distribution of a sum of ranks under the null hypothesis. Mean ranks are halves, so sums are counted doubled. */
sealed interface RankSums {

    double atLeast(double sum);

    double atMost(double sum);

    /** Each rank counts with probability one half. */
    static RankSums ofSigns(double[] ranks, boolean exact) {
        double total = Arrays.stream(ranks).sum();
        if (!exact) {
            return new Normal(total / 2, Math.sqrt(Matrices.dot(ranks, ranks) / 4));
        }
        Checks.between("The number of values of an exact test", 0, 1000, ranks.length);
        double[] ways = new double[(int) (2 * total) + 1];
        ways[0] = 1;
        for (double rank : ranks) {
            addShifted(ways, ways, (int) (2 * rank));
        }
        return new Counted(ways);
    }

    /** Every choice of {@code size} ranks is equally likely. */
    static RankSums ofSubsets(double[] ranks, int size, boolean exact) {
        double n = ranks.length;
        if (!exact) {
            return new Normal(size * (n + 1) / 2, Math.sqrt(size * (n - size) / n * Descriptive.variance(ranks)));
        }
        double[][] ways = new double[size + 1][ranks.length * (ranks.length + 1) + 1];
        ways[0][0] = 1;
        for (double rank : ranks) {
            for (int chosen = size; chosen > 0; chosen--) {
                addShifted(ways[chosen], ways[chosen - 1], (int) (2 * rank));
            }
        }
        return new Counted(ways[size]);
    }

    private static void addShifted(double[] to, double[] from, int shift) {
        for (int sum = to.length - 1; sum >= shift; sum--) {
            to[sum] += from[sum - shift];
        }
    }

    /** The number of arrangements that give each doubled sum. */
    record Counted(double[] ways) implements RankSums {
        @Override
        public double atLeast(double sum) {
            return share((int) (2 * sum), ways.length);
        }

        @Override
        public double atMost(double sum) {
            return share(0, Math.max(0, Math.min(ways.length, (int) (2 * sum) + 1)));
        }

        private double share(int from, int to) {
            return Arrays.stream(ways, from, to).sum() / Arrays.stream(ways).sum();
        }
    }

    /** The normal approximation. */
    record Normal(double mean, double deviation) implements RankSums {
        @Override
        public double atLeast(double sum) {
            return deviation > 0 ? Tails.normal((sum - mean) / deviation) : 1;
        }

        @Override
        public double atMost(double sum) {
            return atLeast(2 * mean - sum);
        }
    }
}
