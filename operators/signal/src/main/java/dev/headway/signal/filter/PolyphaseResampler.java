package dev.headway.signal.filter;

import dev.headway.signal.linalg.Matrices;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Changes the rate by the factor {@code up / down}, as SciPy's {@code resample_poly} does: with a sinc filter under a
 * Kaiser window (beta 5). Output m lies at input {@code m down / up}, and looks ahead 10 samples of the slower rate.
 * Immutable.
 */
public final class PolyphaseResampler {
    private static final int HALF_WIDTH = 10;
    private static final double KAISER_BETA = 5;
    private static final int MAX_FACTOR = 100_000;

    private final int up;
    private final int down;
    private final int half;
    private final double[] taps;

    /** Makes a resampler. The factors may be the two rates themselves, as in {@code (256, 2000)}. */
    public PolyphaseResampler(int up, int down) {
        if (Math.min(up, down) < 1 || Math.max(up, down) > MAX_FACTOR) {
            throw new IllegalArgumentException(
                    "Resampling factors must be from 1 to " + MAX_FACTOR + ", but are " + up + " and " + down);
        }
        int common = ArithmeticUtils.gcd(up, down);
        this.up = up / common;
        this.down = down / common;
        int slower = Math.max(this.up, this.down);
        half = slower == 1 ? 0 : HALF_WIDTH * slower;
        taps = new double[2 * half + 1];
        double sum = 0;
        for (int k = -half; k <= half; k++) {
            double phase = Math.PI * k / slower;
            double along = (double) k / (HALF_WIDTH * slower);
            double sinc = k == 0 ? 1 : StrictMath.sin(phase) / phase;
            taps[k + half] = sinc * besselI0(KAISER_BETA * StrictMath.sqrt(1 - along * along));
            sum += taps[k + half];
        }
        for (int k = 0; k < taps.length; k++) {
            taps[k] *= this.up / sum;
        }
    }

    /** Returns how many input samples after its own time an output needs. */
    public double lookAheadInputSamples() {
        return (double) half / up;
    }

    /**
     * Resamples {@code rows[sample][channel]} into {@code ceil(samples up / down)} new rows. The signal counts as zero
     * outside the recording, so remove large offsets first.
     */
    public double[][] apply(double[][] rows) {
        int channels = rows.length == 0 ? 0 : rows[0].length;
        double[][] output = new double[Math.toIntExact(((long) rows.length * up + down - 1) / down)][channels];
        for (int m = 0; m < output.length; m++) {
            long centre = (long) m * down;
            int first = (int) Math.max(0, -Math.floorDiv(half - centre, up));
            int last = (int) Math.min(rows.length - 1L, (centre + half) / up);
            for (int n = first; n <= last; n++) {
                Matrices.addScaled(output[m], taps[(int) (centre - (long) n * up + half)], rows[n]);
            }
        }
        return output;
    }

    private static double besselI0(double x) {
        double term = 1;
        double sum = 1;
        for (int k = 1; k <= 25; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
