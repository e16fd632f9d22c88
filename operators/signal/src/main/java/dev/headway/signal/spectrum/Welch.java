package dev.headway.signal.spectrum;

import dev.headway.signal.linalg.Checks;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Welch's (1967) power spectral density, as SciPy computes it: segments lose their mean, get a periodic Hann window,
 * and their periodograms are averaged. Immutable.
 */
public final class Welch {
    private final int step;
    private final double rateHz;
    private final double[] window;
    private final Dft dft;

    /** Prepares spectra from segments of {@code segment} samples, of which neighbours share {@code overlap}. */
    public Welch(int segment, int overlap, double rateHz) {
        if (segment < 2 || overlap < 0 || overlap >= segment) {
            throw new IllegalArgumentException("A segment needs at least 2 samples and an overlap from 0 to one less,"
                    + " but has " + segment + " and " + overlap);
        }
        Checks.positive("The rate in Hz", rateHz);
        this.step = segment - overlap;
        this.rateHz = rateHz;
        this.dft = new Dft(segment);
        this.window = new double[segment];
        Arrays.setAll(window, n -> 0.5 - 0.5 * StrictMath.cos(2 * Math.PI * n / segment));
    }

    /** Returns the frequency of each value of {@link #density}, from 0 up to half the rate. */
    public double[] frequenciesHz() {
        return IntStream.rangeClosed(0, window.length / 2)
                .mapToDouble(k -> k * rateHz / window.length)
                .toArray();
    }

    /** Returns the one-sided density in the signal's unit squared per Hz. An incomplete last segment is not used. */
    public double[] density(double[] signal) {
        int n = window.length;
        if (signal.length < n) {
            throw new IllegalArgumentException(
                    "The spectrum needs at least " + n + " samples, but has " + signal.length);
        }
        int segments = (signal.length - n) / step + 1;
        double scale =
                1 / (segments * rateHz * Arrays.stream(window).map(w -> w * w).sum());
        double[] density = new double[n / 2 + 1];
        for (int segment = 0; segment < segments; segment++) {
            double[] re = Arrays.copyOfRange(signal, segment * step, segment * step + n);
            double[] im = new double[n];
            double mean = Arrays.stream(re).sum() / n;
            Arrays.setAll(re, i -> (re[i] - mean) * window[i]);
            dft.forward(re, im);
            for (int k = 0; k < density.length; k++) {
                density[k] += (k == 0 || 2 * k == n ? 1 : 2) * scale * (re[k] * re[k] + im[k] * im[k]);
            }
        }
        return density;
    }
}
