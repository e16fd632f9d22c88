package dev.headway.decoders.chain;

import dev.headway.signal.learn.ElasticNetLogistic;
import dev.headway.signal.learn.LinearModel;
import dev.headway.signal.learn.Priors;
import dev.headway.signal.stats.Descriptive;
import java.util.stream.DoubleStream;

/**
 * Turns a classifier's evidence into honest odds. Evidence from many features is overconfident, so it is rescaled by a
 * logistic fit to held-out scores (Platt, 1999). The slope stays positive, so the ranking of trials is unchanged.
 *
 * @param priorLogOdds of the positive class in calibration
 */
public record Odds(double slope, double offset, double priorLogOdds) {
    private static final double LEAST_SLOPE = 0.01;
    private static final double MOST_LOG_ODDS = 30;

    public static Odds fit(HeldOut heldOut) {
        HeldOut scored = heldOut.scored();
        double prior = Priors.COUNTS.logOdds(scored.positive());
        double spread = Math.max(Double.MIN_NORMAL, Descriptive.standardDeviation(scored.scores()));
        double[][] x = DoubleStream.of(scored.scores())
                .mapToObj(score -> new double[] {score / spread})
                .toArray(double[][]::new);
        // A penalty worth one trial keeps the slope finite where the classes separate completely.
        LinearModel fitted = ElasticNetLogistic.fit(x, scored.positive(), 0.1 / x.length, 0);
        if (fitted.weights()[0] < LEAST_SLOPE) {
            return new Odds(LEAST_SLOPE / Math.max(1, spread), 0, prior);
        }
        return new Odds(fitted.weights()[0] / spread, fitted.bias() - prior, prior);
    }

    public double likelihoodRatio(double evidence) {
        return StrictMath.exp(Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, slope * evidence + offset)));
    }

    public double probability(double evidence) {
        return LinearModel.sigmoid(slope * evidence + offset + priorLogOdds);
    }

    public double[] toVector() {
        return new double[] {slope, offset, priorLogOdds};
    }

    public static Odds of(double[] vector) {
        return new Odds(vector[0], vector[1], vector[2]);
    }
}
