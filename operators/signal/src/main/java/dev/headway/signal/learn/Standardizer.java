package dev.headway.signal.learn;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;

/**
 * Turns features into z-scores with training statistics.
 *
 * @param mean for each feature
 * @param scale each feature's standard deviation (divisor n), or 1 where it is constant
 */
public record Standardizer(double[] mean, double[] scale) {

    /** Checks that the lengths agree. */
    public Standardizer {
        Checks.size("The number of scales", mean.length, scale.length);
    }

    /** Fits to {@code x[n][p]}. */
    public static Standardizer fit(double[][] x) {
        Checks.matrix("the features", x);
        double[] mean = Moments.mean(x);
        double[] scale = Arrays.stream(Moments.variance(x)).map(Math::sqrt).toArray();
        Arrays.setAll(scale, j -> scale[j] > 1e-14 * Math.abs(mean[j]) ? scale[j] : 1);
        return new Standardizer(mean, scale);
    }

    /** Returns the z-scores of one observation. */
    public double[] apply(double[] x) {
        Checks.size("The number of features", mean.length, x.length);
        double[] z = new double[x.length];
        for (int j = 0; j < z.length; j++) {
            z[j] = (x[j] - mean[j]) / scale[j];
        }
        return z;
    }

    /** Returns the z-scores of every row. */
    public double[][] apply(double[][] x) {
        return Arrays.stream(x).map(this::apply).toArray(double[][]::new);
    }

    /** Returns the model that gives on raw features what {@code model} gives on their z-scores. */
    public LinearModel fold(LinearModel model) {
        Checks.size("The number of weights", mean.length, model.weights().length);
        double[] weights = new double[mean.length];
        Arrays.setAll(weights, j -> model.weights()[j] / scale[j]);
        return new LinearModel(weights, model.bias() - Matrices.dot(weights, mean));
    }
}
