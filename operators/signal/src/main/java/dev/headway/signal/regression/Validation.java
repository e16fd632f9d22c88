package dev.headway.signal.regression;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.stats.Descriptive;
import dev.headway.signal.stats.Permutations;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** What a lagged regression did on held-out rows, fold by fold. */
public record Validation(List<Fold> folds) {

    /**
     * One fold.
     *
     * @param spans the held-out samples
     * @param model fitted without them
     * @param predicted {@code [target][row]}
     * @param actual {@code [target][row]}
     */
    public record Fold(List<Span> spans, LaggedModel model, double[][] predicted, double[][] actual) {

        /** Returns Pearson's r of one target. */
        public double r(int target) {
            return Descriptive.pearson(predicted[target], actual[target]);
        }
    }

    /** Returns the mean over the folds of one target's r. */
    public double meanR(int target) {
        return folds.stream().mapToDouble(fold -> fold.r(target)).average().orElseThrow();
    }

    /**
     * Returns {@code repeats} values that {@link #meanR} takes when each fold's estimates are paired with the target of a
     * randomly reordered fold (Di Liberto and colleagues, 2021). Models are not refitted: the held-out estimates are reused.
     */
    public double[] shuffledMeanR(int target, int repeats, long seed) {
        Checks.atLeast("The number of repeats", 1, repeats);
        int count = folds.size();
        double[][] r = new double[count][count];
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++) {
                double[] predicted = folds.get(i).predicted[target];
                double[] actual = folds.get(j).actual[target];
                int length = Math.min(predicted.length, actual.length);
                r[i][j] = Descriptive.pearson(Arrays.copyOf(predicted, length), Arrays.copyOf(actual, length));
            }
        }
        SplittableRandom random = new SplittableRandom(seed);
        double[] means = new double[repeats];
        for (int repeat = 0; repeat < repeats; repeat++) {
            int[] order = Permutations.order(count, random);
            for (int i = 0; i < count; i++) {
                means[repeat] += r[i][order[i]] / count;
            }
        }
        return means;
    }
}
