package dev.headway.signal.spatial;

import java.util.Arrays;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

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
        double[] eogMeans = means(eog);
        double[] intercepts = means(eeg);
        double[][] gram = new double[signals][signals];
        double[][] cross = new double[signals][channels];
        for (int t = 0; t < eog.length; t++) {
            for (int s = 0; s < signals; s++) {
                addCentred(gram[s], eog[t][s] - eogMeans[s], eog[t], eogMeans);
                addCentred(cross[s], eog[t][s] - eogMeans[s], eeg[t], intercepts);
            }
        }
        RealMatrix weights = new SingularValueDecomposition(MatrixUtils.createRealMatrix(gram))
                .getSolver()
                .solve(MatrixUtils.createRealMatrix(cross))
                .transpose();
        double[] explained = weights.operate(eogMeans);
        Arrays.setAll(intercepts, c -> intercepts[c] - explained[c]);
        return new EogRegression(weights.getData(), intercepts);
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

    private static void addCentred(double[] sum, double weight, double[] row, double[] means) {
        for (int c = 0; c < sum.length; c++) {
            sum[c] += weight * (row[c] - means[c]);
        }
    }

    /** Sums differences from the first row, so that a flat signal's mean is exact and centres it to exactly zero. */
    private static double[] means(double[][] rows) {
        double[] first = rows[0];
        double[] means = new double[first.length];
        for (double[] row : rows) {
            addCentred(means, 1, row, first);
        }
        Arrays.setAll(means, c -> first[c] + means[c] / rows.length);
        return means;
    }
}
