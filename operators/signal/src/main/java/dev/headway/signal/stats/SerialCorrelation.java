package dev.headway.signal.stats;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.spectrum.Dft;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Pearson's r between two slow series, whose neighbouring samples are not independent.
 *
 * @param r the correlation
 * @param chanceVariance the variance of r between unrelated series with these spectra
 */
public record SerialCorrelation(double r, double chanceVariance) {
    /** Takes the chance variance from all circular shifts of one series against the other, as in Bartlett's formula. */
    public static SerialCorrelation of(double[] a, double[] b) {
        Checks.size("The length of the second series", a.length, b.length);
        Checks.atLeast("The length of the series", 2, a.length);
        Dft dft = new Dft(a.length);
        double[] first = power(dft, a);
        double[] second = power(dft, b);
        double scale = Arrays.stream(first).sum() * Arrays.stream(second).sum();
        return new SerialCorrelation(
                Descriptive.pearson(a, b), scale > 0 ? Matrices.dot(first, second) / scale : Double.POSITIVE_INFINITY);
    }

    /**
     * The mean r of cross-validation's folds, {@code [fold][sample]}. Each pair of folds counts twice, since each
     * trains the model that the other tests, and that doubles the chance variance.
     */
    public static SerialCorrelation ofFolds(double[][] predicted, double[][] actual) {
        double mean = IntStream.range(0, predicted.length)
                .mapToDouble(fold -> Descriptive.pearson(predicted[fold], actual[fold]))
                .average()
                .orElseThrow();
        return new SerialCorrelation(mean, 2 * of(joined(predicted), joined(actual)).chanceVariance);
    }

    /** The probability of so high an r by chance; 1 if the series are too short or too slow to tell. */
    public double p() {
        double df = 1 / chanceVariance - 1;
        return df < 1 ? 1 : Tails.student(r * Math.sqrt(df / Math.max(1e-15, 1 - r * r)), df);
    }

    private static double[] joined(double[][] folds) {
        return Stream.of(folds).flatMapToDouble(SerialCorrelation::standardised).toArray();
    }

    private static DoubleStream standardised(double[] values) {
        double mean = Descriptive.mean(values);
        double spread = Descriptive.standardDeviation(values);
        return DoubleStream.of(values).map(value -> spread > 0 ? (value - mean) / spread : 0);
    }

    private static double[] power(Dft dft, double[] values) {
        double[] real = standardised(values).toArray();
        double[] imaginary = new double[real.length];
        dft.forward(real, imaginary);
        Arrays.setAll(real, k -> real[k] * real[k] + imaginary[k] * imaginary[k]);
        return real;
    }
}
