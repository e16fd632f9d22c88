package dev.headway.signal.spatial;

import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;

/**
 * Removes from the EEG what a linear regression on the EOG explains (Schlögl and colleagues, 2007). The record owns its
 * arrays, which nobody may change.
 *
 * @param weights {@code [EEG channels][EOG signals]}
 * @param intercepts one for each EEG channel, in its unit
 */
public record EogRegression(double[][] weights, double[] intercepts) {

    /**
     * Fits by least squares. A flat or repeated EOG signal is harmless: the solution of least norm is taken.
     *
     * @param eog {@code [samples][EOG signals]}, filtered like the EEG
     * @param eeg {@code [samples][EEG channels]}
     */
    public static EogRegression fit(double[][] eog, double[][] eeg) {
        if (eog.length != eeg.length || eog.length == 0) {
            throw new IllegalArgumentException("EOG and EEG need the same number of samples, at least 1, but have "
                    + eog.length + " and " + eeg.length);
        }
        int signals = eog[0].length;
        int channels = eeg[0].length;
        if (signals == 0 || channels == 0 || eog.length <= signals) {
            throw new IllegalArgumentException(
                    "EOG regression needs EEG, EOG and more samples than EOG signals, but has " + channels
                            + " channels, " + signals + " signals and " + eog.length + " samples");
        }
        double[][] centred = Moments.centred(eog);
        double[][] whitener = Eigen.of(Matrices.gram(centred)).whitener();
        double[][] weights = new double[channels][signals];
        double[][] cross = Matrices.multiply(Matrices.transpose(centred), Moments.centred(eeg));
        for (double[] direction : whitener) {
            double[] loadings = Matrices.combineRows(cross, direction);
            for (int c = 0; c < channels; c++) {
                Matrices.addScaled(weights[c], loadings[c], direction);
            }
        }
        return new EogRegression(
                weights, Matrices.difference(Moments.mean(eeg), Matrices.apply(weights, Moments.mean(eog))));
    }

    /**
     * Returns the matrix {@code [2][3]} from electrodes at the left canthus, the right canthus and the nasion to the
     * horizontal signal (left minus right) and the vertical one (nasion minus the mean of the canthi).
     */
    public static double[][] horizontalAndVertical() {
        return new double[][] {{1, -1, 0}, {-0.5, -0.5, 1}};
    }

    /** Cleans one sample of all EEG channels in place. */
    public void clean(double[] eeg, double[] eog) {
        if (eeg.length != weights.length || eog.length != weights[0].length) {
            throw new IllegalArgumentException("The regression needs " + weights.length + " EEG channels and "
                    + weights[0].length + " EOG signals, but got " + eeg.length + " and " + eog.length);
        }
        for (int c = 0; c < eeg.length; c++) {
            eeg[c] -= intercepts[c];
            for (int s = 0; s < eog.length; s++) {
                eeg[c] -= weights[c][s] * eog[s];
            }
        }
    }

    /** Returns the cleaning, less the intercepts, as a matrix {@code [EEG channels][EEG channels, then EOG signals]}. */
    public double[][] matrix() {
        int channels = weights.length;
        double[][] matrix = new double[channels][channels + weights[0].length];
        for (int c = 0; c < channels; c++) {
            matrix[c][c] = 1;
            for (int s = 0; s < weights[c].length; s++) {
                matrix[c][channels + s] = -weights[c][s];
            }
        }
        return matrix;
    }
}
