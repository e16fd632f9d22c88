package dev.headway.signal.regression;

import dev.headway.signal.linalg.Checks;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How a lagged ridge regression is fitted and validated.
 *
 * @param lags of the inputs
 * @param lambdas the penalties to choose from, on the sum (not the mean) of squared errors
 * @param folds contiguous and of equal size, over the rows of all stretches in order
 * @param innerFolds the groups into which the training folds are joined to choose the penalty; 3 is enough for a grid of
 *     decades, and each costs a decomposition for every fold
 * @param margin rows left out of training on either side of held-out rows: at least the window plus the longest lead
 * @param standardise whether each column is scaled to unit variance on the training rows before the penalty applies
 */
public record RidgeSettings(Lags lags, double[] lambdas, int folds, int innerFolds, int margin, boolean standardise) {

    /** Checks the counts and the penalties. */
    public RidgeSettings {
        Checks.atLeast("The number of penalties", 1, lambdas.length);
        Arrays.stream(lambdas).forEach(lambda -> Checks.positive("The penalty", lambda));
        Checks.atLeast("The number of folds", lambdas.length > 1 ? 3 : 2, folds);
        Checks.atLeast("The number of inner folds", 2, innerFolds);
        Checks.atLeast("The margin", 0, margin);
    }

    /** Returns the powers of ten from {@code 10^low} to {@code 10^high}; the steering study used -3 to 9. */
    public static double[] decades(int low, int high) {
        return IntStream.rangeClosed(low, high)
                .mapToDouble(power -> StrictMath.pow(10, power))
                .toArray();
    }
}
