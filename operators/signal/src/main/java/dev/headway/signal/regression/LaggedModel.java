package dev.headway.signal.regression;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;

/**
 * A fitted lagged regression: target k at time t is {@code biases[k]} plus the sum over lags j and channels c of
 * {@code weights[k][j * channels + c] * inputs[t - lags.at(j)][c]}.
 *
 * @param lags of the inputs
 * @param weights on the raw inputs: the spatial filter and any scaling are folded in
 * @param biases for each target
 * @param lambdas the penalty with which each target was fitted
 */
public record LaggedModel(Lags lags, double[][] weights, double[] biases, double[] lambdas) {

    /** Checks that the shapes agree. */
    public LaggedModel {
        Checks.size("The remainder of weights over lags", 0, Checks.matrix("the weights", weights) % lags.count());
        Checks.size("The number of biases", weights.length, biases.length);
        Checks.size("The number of penalties", weights.length, lambdas.length);
    }

    /** Returns every target's estimate at sample {@code t} of {@code inputs[time][channel]}. */
    public double[] predict(double[][] inputs, int t) {
        Checks.between("The sample", lags.last(), inputs.length - 1.0 + lags.first(), t);
        int channels = weights[0].length / lags.count();
        double[] row = new double[weights[0].length];
        for (int j = 0; j < lags.count(); j++) {
            Checks.size("The number of channels", channels, inputs[t - lags.at(j)].length);
            System.arraycopy(inputs[t - lags.at(j)], 0, row, j * channels, channels);
        }
        double[] estimates = Matrices.apply(weights, row);
        Matrices.addScaled(estimates, 1, biases);
        return estimates;
    }
}
