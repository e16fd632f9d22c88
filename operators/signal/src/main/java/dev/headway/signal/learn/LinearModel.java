package dev.headway.signal.learn;

import dev.headway.signal.linalg.Matrices;

/** A classifier whose log odds of the positive class are {@code weights . x + bias}. */
public record LinearModel(double[] weights, double bias) {

    /** Returns the log odds of the positive class. */
    public double logOdds(double[] x) {
        return Matrices.dot(weights, x) + bias;
    }

    /** Returns the probability of the positive class. */
    public double probability(double[] x) {
        return sigmoid(logOdds(x));
    }

    /** Turns log odds into a probability. */
    public static double sigmoid(double logOdds) {
        return 1 / (1 + StrictMath.exp(-logOdds));
    }
}
