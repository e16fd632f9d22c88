package dev.headway.signal.regression;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import java.util.Arrays;

/**
 * Canonical correlation between reference signals and the EEG, for taking artefacts out of the EEG (Di Liberto and
 * colleagues, 2021). There are as many components as the smaller of the two ranks; the paper's padding with noise is not
 * needed, because components are regressed out and no transform is inverted.
 *
 * @param correlations largest first
 * @param filters {@code [component][channel]}: the EEG's variates, uncorrelated and of unit variance
 * @param patterns {@code [component][channel]}: each variate as it appears on the scalp
 */
public record Cca(double[] correlations, double[][] filters, double[][] patterns) {

    /** Fits to {@code references[time][r]} and {@code eeg[time][channel]}. */
    public static Cca fit(double[][] references, double[][] eeg) {
        return fromCovariance(
                Scatter.of(Matrices.sideBySide(references, eeg)).covariance(), Matrices.columns(references));
    }

    /** Fits to the joint covariance, in which the references come first. They may be in any mix of units. */
    public static Cca fromCovariance(double[][] joint, int references) {
        Checks.size("The number of columns of the covariance", joint.length, Checks.matrix("the covariance", joint));
        Checks.between("The number of references", 1, joint.length - 1, references);
        double[][] whitener = referenceWhitener(joint, references);
        if (whitener.length == 0) {
            return new Cca(new double[0], whitener, whitener);
        }
        double[][] eeg = block(joint, references, joint.length, references, joint.length);
        double[][] cross = Matrices.multiply(whitener, block(joint, 0, references, references, joint.length));
        Eigen solved = Eigen.generalised(Matrices.gram(cross), eeg);
        int count = Math.min(whitener.length, solved.values().length);
        double[][] filters = Arrays.copyOf(solved.vectors(), count);
        double[] correlations = Arrays.stream(solved.values(), 0, count)
                .map(squared -> Math.sqrt(Math.max(0, Math.min(1, squared))))
                .toArray();
        return new Cca(correlations, filters, Matrices.multiply(filters, eeg));
    }

    /** Whitens the first signals of a covariance by way of their correlations, so that no unit hides another. */
    static double[][] referenceWhitener(double[][] joint, int references) {
        double[][] unit = new double[references][references];
        for (int i = 0; i < references; i++) {
            unit[i][i] = joint[i][i] > 0 ? 1 / Math.sqrt(joint[i][i]) : 0;
        }
        double[][] correlation = Matrices.congruence(unit, block(joint, 0, references, 0, references));
        return Matrices.multiply(Eigen.of(correlation).whitener(), unit);
    }

    static double[][] block(double[][] a, int fromRow, int toRow, int fromColumn, int toColumn) {
        return Arrays.stream(a, fromRow, toRow)
                .map(row -> Arrays.copyOfRange(row, fromColumn, toColumn))
                .toArray(double[][]::new);
    }

    /** Returns how many components correlate above a level. */
    public int countAbove(double correlation) {
        return (int) Arrays.stream(correlations).filter(r -> r > correlation).count();
    }

    /**
     * Returns how many components the paper's rule removes: those above a percentile of the correlations when the
     * references are padded to as many as the channels. The 90th percentile of 111 channels gives 11.
     */
    public int countAbovePercentile(double percentile, int channels) {
        Checks.between("The percentile", 0, 100, percentile);
        Checks.atLeast("The number of channels", 1, channels);
        return Math.min(correlations.length, channels - 1 - (int) (percentile * (channels - 1) / 100));
    }

    /** Returns the spatial filter {@code [channels][channels]} that regresses the first {@code removed} variates out. */
    public double[][] cleaningMatrix(int removed, int channels) {
        Checks.between("The number of components to remove", 0, correlations.length, removed);
        double[][] cleaning = Matrices.identity(channels);
        if (removed > 0) {
            double[][] projection = Matrices.multiply(
                    Matrices.transpose(Arrays.copyOf(patterns, removed)), Arrays.copyOf(filters, removed));
            Matrices.addScaled(cleaning, -1, projection);
        }
        return cleaning;
    }
}
