package dev.headway.signal.spectrum;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The readiness-potential filter of Kim and colleagues (2015): multiply a segment of N samples by {@code 1 - cos(n pi /
 * N)}, n = 1..N, which stresses its end; zero every Fourier bin outside a band; transform back. The paper says
 * "convolve", which is read as this product, and mentions no padding, so there is none.
 *
 * <p>That is a fixed linear map of low rank, and is applied as one. Immutable.
 */
public final class ReadinessTransform {
    /** Keeps a bin that lies on the band's edge but for rounding. */
    private static final double EDGE_BINS = 1e-9;

    private final double[] window;
    /** The orthonormal sines and cosines of the kept bins, {@code [function][sample]}. */
    private final double[][] basis;

    /** Makes the map for segments of {@code samples}. The paper has 180 samples at 200 Hz, and 0.4 to 3.5 Hz. */
    public ReadinessTransform(int samples, double rateHz, double lowHz, double highHz) {
        Checks.positive("The rate in Hz", rateHz);
        double binHz = rateHz / samples;
        int first = (int) Math.ceil(lowHz / binHz - EDGE_BINS);
        int last = (int) Math.floor(highHz / binHz + EDGE_BINS);
        if (!(samples >= 1 && lowHz >= 0 && highHz <= rateHz / 2 && first <= last)) {
            throw new IllegalArgumentException("The band must lie within 0 to " + rateHz / 2 + " Hz and hold a bin of "
                    + samples + " samples (one every " + binHz + " Hz), but is " + lowHz + " to " + highHz + " Hz");
        }
        window = new double[samples];
        Arrays.setAll(window, n -> 1 - StrictMath.cos((n + 1) * Math.PI / samples));
        List<double[]> functions = new ArrayList<>();
        for (int bin = first; bin <= last; bin++) {
            boolean hasMirror = bin != 0 && 2 * bin != samples;
            double scale = Math.sqrt((hasMirror ? 2.0 : 1.0) / samples);
            double step = 2 * Math.PI * bin / samples;
            functions.add(IntStream.range(0, samples)
                    .mapToDouble(n -> scale * StrictMath.cos(step * n))
                    .toArray());
            if (hasMirror) {
                functions.add(IntStream.range(0, samples)
                        .mapToDouble(n -> scale * StrictMath.sin(step * n))
                        .toArray());
            }
        }
        basis = functions.toArray(double[][]::new);
    }

    /** Transforms each channel of {@code rows[sample][channel]} into a new array of the same shape. */
    public double[][] apply(double[][] rows) {
        if (rows.length != window.length) {
            throw new IllegalArgumentException(
                    "The segment must have " + window.length + " samples, but has " + rows.length);
        }
        double[][] output = new double[rows.length][rows[0].length];
        for (double[] function : basis) {
            double[] coefficients = new double[rows[0].length];
            for (int n = 0; n < rows.length; n++) {
                Matrices.addScaled(coefficients, function[n] * window[n], rows[n]);
            }
            for (int n = 0; n < rows.length; n++) {
                Matrices.addScaled(output[n], function[n], coefficients);
            }
        }
        return output;
    }

    /** Returns the weight of each input sample in the mean of the output samples {@code [start, end)}. */
    public double[] meanWeights(int start, int end) {
        if (start < 0 || start >= end || end > window.length) {
            throw new IllegalArgumentException("The interval must hold a sample and lie within [0, " + window.length
                    + "), but is [" + start + ", " + end + ")");
        }
        double[] weights = new double[window.length];
        for (double[] function : basis) {
            Matrices.addScaled(weights, Arrays.stream(function, start, end).sum() / (end - start), function);
        }
        Arrays.setAll(weights, n -> weights[n] * window[n]);
        return weights;
    }

    /** Returns the map as a matrix {@code [output sample][input sample]}. */
    public double[][] matrix() {
        return IntStream.range(0, window.length)
                .mapToObj(n -> meanWeights(n, n + 1))
                .toArray(double[][]::new);
    }
}
