package dev.headway.signal.spectrum;

/** The amplitude of the analytic signal. Every value depends on the whole epoch, so it is for analysis only. */
public final class HilbertEnvelope {
    private HilbertEnvelope() {}

    /** Returns the envelope of each channel of {@code rows[sample][channel]}, in the same shape, without padding. */
    public static double[][] of(double[][] rows) {
        int n = rows.length;
        Dft dft = new Dft(n);
        double[][] envelope = new double[n][rows[0].length];
        for (int c = 0; c < rows[0].length; c++) {
            double[] re = new double[n];
            double[] im = new double[n];
            for (int t = 0; t < n; t++) {
                re[t] = rows[t][c];
            }
            dft.forward(re, im);
            for (int k = 1; k < n; k++) {
                // Positive frequencies double, half the rate stays, and negative frequencies go.
                int gain = 1 + Integer.signum(n - 2 * k);
                re[k] *= gain;
                im[k] *= gain;
            }
            dft.inverse(re, im);
            for (int t = 0; t < n; t++) {
                envelope[t][c] = Math.sqrt(re[t] * re[t] + im[t] * im[t]);
            }
        }
        return envelope;
    }
}
