package dev.headway.signal.stats;

import dev.headway.signal.linalg.Checks;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The receiver operating characteristic of scores that are higher for the positive class. */
public final class Auc {
    private Auc() {}

    /** The rates when every score at or above {@code threshold} is called positive. */
    public record RocPoint(double threshold, double falsePositiveRate, double truePositiveRate) {}

    /** Returns the probability that a positive outscores a negative, counting a tie as one half. */
    public static double of(double[] scores, boolean[] positive) {
        return ofRanks(Descriptive.ranks(scores), positive);
    }

    /** The same from {@link Descriptive#ranks}, which need computing only once when labels are permuted. */
    public static double ofRanks(double[] ranks, boolean[] positive) {
        double positives = Checks.labels(ranks.length, positive);
        double sum = 0;
        for (int i = 0; i < ranks.length; i++) {
            sum += positive[i] ? ranks[i] : 0;
        }
        return (sum - positives * (positives + 1) / 2) / (positives * (ranks.length - positives));
    }

    /** Returns the curve from (0, 0), at an infinite threshold, to (1, 1), with a point for each distinct score. */
    public static List<RocPoint> roc(double[] scores, boolean[] positive) {
        double positives = Checks.labels(scores.length, positive);
        Checks.finite("The scores", scores);
        List<Integer> order = IntStream.range(0, scores.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -scores[i]))
                .toList();
        List<RocPoint> points = new ArrayList<>(List.of(new RocPoint(Double.POSITIVE_INFINITY, 0, 0)));
        int hits = 0;
        for (int seen = 1; seen <= scores.length; seen++) {
            int i = order.get(seen - 1);
            hits += positive[i] ? 1 : 0;
            if (seen == scores.length || scores[order.get(seen)] != scores[i]) {
                points.add(new RocPoint(scores[i], (seen - hits) / (scores.length - positives), hits / positives));
            }
        }
        return List.copyOf(points);
    }
}
