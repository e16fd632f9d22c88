package dev.headway.signal.spectrum;

import dev.headway.signal.linalg.Checks;
import java.util.Arrays;

/**
 * An autoregressive model {@code x[n] = sum a[k] x[n - 1 - k] + e[n]} and its spectrum, which suits windows too short
 * for {@link Welch}. Immutable.
 */
public final class YuleWalker {
    private final double[] coefficients;
    private final double noiseVariance;

    private YuleWalker(double[] coefficients, double noiseVariance) {
        this.coefficients = coefficients;
        this.noiseVariance = noiseVariance;
    }

    /**
     * Fits the signal, less its mean, by Levinson's recursion on the biased autocovariance, which keeps the model
     * stable. A flat signal gets a spectrum of zero.
     */
    public static YuleWalker fit(double[] signal, int order) {
        if (order < 1 || order >= signal.length) {
            throw new IllegalArgumentException("The order must be at least 1 and below the number of samples ("
                    + signal.length + "), but is " + order);
        }
        double[] r = autocovariance(signal, order);
        double[] a = new double[order];
        double variance = r[0];
        for (int m = 0; m < order && variance > 0; m++) {
            double unexplained = r[m + 1];
            for (int k = 0; k < m; k++) {
                unexplained -= a[k] * r[m - k];
            }
            double reflection = unexplained / variance;
            double[] before = a.clone();
            for (int k = 0; k < m; k++) {
                a[k] -= reflection * before[m - 1 - k];
            }
            a[m] = reflection;
            variance *= 1 - reflection * reflection;
        }
        return new YuleWalker(a, variance);
    }

    /** Returns a, the weight of the latest sample first. */
    public double[] coefficients() {
        return coefficients.clone();
    }

    /** Returns the variance of e, in the signal's unit squared. */
    public double noiseVariance() {
        return noiseVariance;
    }

    /** Returns the one-sided density at {@code hz}, in the signal's unit squared per Hz. */
    public double density(double hz, double rateHz) {
        Checks.positive("The rate in Hz", rateHz);
        double nyquistHz = rateHz / 2;
        if (!(hz >= 0 && hz <= nyquistHz)) {
            throw new IllegalArgumentException(
                    "The frequency must be from 0 to " + nyquistHz + " Hz, but is " + hz + " Hz");
        }
        double cos = StrictMath.cos(Math.PI * hz / nyquistHz);
        double sin = StrictMath.sin(Math.PI * hz / nyquistHz);
        double re = 0;
        double im = 0;
        for (int k = coefficients.length - 1; k >= 0; k--) {
            double sum = re + coefficients[k];
            re = sum * cos - im * sin;
            im = sum * sin + im * cos;
        }
        return (hz == 0 || hz == nyquistHz ? 1 : 2) * noiseVariance / (rateHz * ((1 - re) * (1 - re) + im * im));
    }

    private static double[] autocovariance(double[] signal, int lags) {
        double mean = Arrays.stream(signal).sum() / signal.length;
        double[] r = new double[lags + 1];
        for (int lag = 0; lag <= lags; lag++) {
            for (int t = lag; t < signal.length; t++) {
                r[lag] += (signal[t] - mean) * (signal[t - lag] - mean);
            }
            r[lag] /= signal.length;
        }
        return r;
    }
}
