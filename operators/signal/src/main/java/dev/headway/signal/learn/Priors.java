package dev.headway.signal.learn;

import dev.headway.signal.linalg.Checks;

/** Where a classifier takes the probability of each class from, before it sees the features. */
public enum Priors {
    /** The classes' shares of the training data. */
    COUNTS,
    /** One half each, so that the log odds are a log likelihood ratio. */
    EQUAL;

    /** Returns the prior log odds of the positive class. */
    public double logOdds(boolean[] positive) {
        int positives = Checks.labels(positive.length, positive);
        return this == EQUAL ? 0 : StrictMath.log((double) positives / (positive.length - positives));
    }
}
