package dev.headway.signal.learn;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import java.util.Arrays;

/** Turns a classifier's scores into calibrated log odds, {@code slope * score + intercept} (Platt, 1999). */
public record PlattScaling(double slope, double intercept) {

    /** Fits to held-out scores. Platt's softened labels keep the slope finite when the classes do not overlap. */
    public static PlattScaling fit(double[] scores, boolean[] positive) {
        double positives = Checks.labels(scores.length, positive);
        double[] targets = new double[scores.length];
        Arrays.setAll(
                targets, i -> positive[i] ? (positives + 1) / (positives + 2) : 1 / (scores.length - positives + 2));
        double[][] x = Matrices.transpose(new double[][] {scores});
        Standardizer unit = Standardizer.fit(x);
        LinearModel model = unit.fold(ElasticNetLogistic.path(unit.apply(x), targets, new double[] {1e-10}, 0)
                .get(0));
        return new PlattScaling(model.weights()[0], model.bias());
    }

    /** Returns the calibrated log odds of the positive class. */
    public double logOdds(double score) {
        return slope * score + intercept;
    }
}
