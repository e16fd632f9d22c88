package dev.headway.signal.learn;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * Quadratic discriminant analysis: one Gaussian for each class (Khaliliardali and colleagues, 2015).
 *
 * @param negativeMean {@code [p]}
 * @param negativeWhitener {@code [p][p]}, whitens the negative class
 * @param positiveMean {@code [p]}
 * @param positiveWhitener {@code [p][p]}, whitens the positive class
 * @param offset half the log determinant of the negative covariance, less that of the positive one
 * @param priorLogOdds of the positive class
 */
public record Qda(
        double[] negativeMean,
        double[][] negativeWhitener,
        double[] positiveMean,
        double[][] positiveWhitener,
        double offset,
        double priorLogOdds) {

    /** Fits to {@code x[n][p]} with class covariances {@code (1 - ridge) S + ridge I}, so the ridge has units. */
    public static Qda fit(double[][] x, boolean[] positive, Priors priors, double ridge) {
        Checks.between("The ridge", 0, 1, ridge);
        return fitWith(x, positive, priors, covariance -> {
            double[][] result = Matrices.scaled(covariance, 1 - ridge);
            Matrices.addToDiagonal(result, ridge);
            return result;
        });
    }

    /** Fits with class covariances {@code (1 - shrinkage) S + shrinkage (tr S / p) I}, which suits any unit. */
    public static Qda fitShrunk(double[][] x, boolean[] positive, Priors priors, double shrinkage) {
        return fitWith(x, positive, priors, covariance -> LedoitWolf.shrink(covariance, shrinkage));
    }

    private static Qda fitWith(double[][] x, boolean[] positive, Priors priors, UnaryOperator<double[][]> regularise) {
        Checks.matrix("the features", x);
        Checks.labels(x.length, positive);
        double[][] x0 = Moments.ofClass(x, positive, false);
        double[][] x1 = Moments.ofClass(x, positive, true);
        Eigen e0 = Eigen.of(regularise.apply(Moments.covariance(x0)));
        Eigen e1 = Eigen.of(regularise.apply(Moments.covariance(x1)));
        // One floor for both classes, so that a direction with no variance cancels out of the odds.
        double largest = Math.max(e0.values()[0], e1.values()[0]);
        double floor = largest > 0 ? Eigen.RANK_TOLERANCE * largest : 1;
        double offset = 0;
        for (int i = 0; i < e0.values().length; i++) {
            offset += StrictMath.log(Math.max(floor, e0.values()[i]) / Math.max(floor, e1.values()[i])) / 2;
        }
        DoubleUnaryOperator whiten = value -> 1 / Math.sqrt(Math.max(floor, value));
        return new Qda(
                Moments.mean(x0), e0.map(whiten), Moments.mean(x1), e1.map(whiten), offset, priors.logOdds(positive));
    }

    /** Returns the evidence for the positive class, without the prior. */
    public double logLikelihoodRatio(double[] x) {
        double[] z0 = Matrices.apply(negativeWhitener, Matrices.difference(negativeMean, x));
        double[] z1 = Matrices.apply(positiveWhitener, Matrices.difference(positiveMean, x));
        return offset + (Matrices.dot(z0, z0) - Matrices.dot(z1, z1)) / 2;
    }

    /** Returns the log odds of the positive class. */
    public double logOdds(double[] x) {
        return logLikelihoodRatio(x) + priorLogOdds;
    }

    /**
     * Returns the log odds of classifiers taken as independent given the class: their evidence adds up, and the first
     * one's prior counts once. Neighbouring electrodes are not independent, so the result is overconfident.
     *
     * @param features one row for each classifier
     */
    public static double fuse(List<Qda> classifiers, double[][] features) {
        Checks.atLeast("The number of classifiers", 1, classifiers.size());
        Checks.size("The number of feature rows", classifiers.size(), features.length);
        double logOdds = classifiers.get(0).priorLogOdds;
        for (int i = 0; i < features.length; i++) {
            logOdds += classifiers.get(i).logLikelihoodRatio(features[i]);
        }
        return logOdds;
    }
}
