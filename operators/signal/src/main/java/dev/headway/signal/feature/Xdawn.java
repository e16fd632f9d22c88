package dev.headway.signal.feature;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * xDAWN (Rivet and colleagues, 2009): the filters that raise each class's mean response most above the background.
 *
 * @param filters {@code [outputs][channels]} of unit length: the negative class's, then the positive's, best first
 * @param ratios each output's variance in its class's mean epoch, over its variance in all samples
 * @param prototypes {@code [time][outputs]}: each class's mean epoch through its own filters
 */
public record Xdawn(double[][] filters, double[] ratios, double[][] prototypes) {

    /** Fits {@code perClass} filters for each class, or as many as the rank allows, to {@code [trial][time][channel]}. */
    public static Xdawn fit(double[][][] epochs, boolean[] positive, int perClass) {
        Checks.atLeast("The number of filters for each class", 1, perClass);
        Epochs.check(epochs, positive);
        double[][] background = Epochs.meanCovariance(epochs);
        Matrices.addScaled(
                background,
                1,
                Moments.covariance(Arrays.stream(epochs).map(Moments::mean).toArray(double[][]::new)));
        Xdawn first = forResponse(Epochs.classMean(epochs, positive, false), background, perClass);
        Xdawn second = forResponse(Epochs.classMean(epochs, positive, true), background, perClass);
        return new Xdawn(
                Stream.concat(Arrays.stream(first.filters), Arrays.stream(second.filters))
                        .toArray(double[][]::new),
                DoubleStream.concat(Arrays.stream(first.ratios), Arrays.stream(second.ratios))
                        .toArray(),
                Matrices.sideBySide(first.prototypes, second.prototypes));
    }

    private static Xdawn forResponse(double[][] response, double[][] background, int wanted) {
        Eigen solved = Eigen.generalised(Moments.covariance(response), background);
        Checks.atLeast("The number of independent channels that vary", 1, solved.values().length);
        double[][] filters = Arrays.stream(solved.vectors())
                .limit(wanted)
                .map(Matrices::canonical)
                .toArray(double[][]::new);
        return new Xdawn(
                filters, Arrays.copyOf(solved.values(), filters.length), Matrices.applyToRows(filters, response));
    }

    /** Returns the filtered epoch, {@code [time][outputs]}. */
    public double[][] apply(double[][] epoch) {
        return Matrices.applyToRows(filters, epoch);
    }

    /**
     * Returns the prototypes beside the filtered epoch, {@code [time][2 outputs]}. Its covariance holds how the epoch
     * follows each class's response, and is what the tangent space takes (Barachant and Congedo, 2014).
     */
    public double[][] augment(double[][] epoch) {
        return Matrices.sideBySide(prototypes, apply(epoch));
    }
}
