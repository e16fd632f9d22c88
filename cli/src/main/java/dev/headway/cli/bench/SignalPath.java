package dev.headway.cli.bench;

import dev.headway.signal.filter.CausalFilter;
import dev.headway.signal.filter.FilterDesign;
import dev.headway.signal.filter.Sections;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.spatial.SpatialFilters;
import java.util.Arrays;

/**
 * One driver of {@code bench live}: a band-pass, an average reference, a spatial matrix, every fifth sample, and a decoder
 * of 151 lags. All that follows the filter is folded into one matrix.
 */
final class SignalPath {
    static final int RATE_HZ = 500;
    static final int CHANNELS = 64;
    static final int BLOCK_SAMPLES = 10;
    static final int OUTPUTS = 2;

    private static final int LAGS = 151;
    private static final Sections BAND = FilterDesign.butterworthBandPass(4, 0.1, 24, RATE_HZ);

    /** One second, which repeats. */
    private final double[][] input;

    /** For each input channel: its share of the decoder's next outputs, and then of the channels of the mixed signal. */
    private final double[][] folded;

    private final double[][] block = new double[BLOCK_SAMPLES][CHANNELS];
    private final double[][] kept = {block[4], block[9]};
    private final double[][] products = new double[OUTPUTS][LAGS + CHANNELS];
    private final double[] pending = new double[LAGS];
    private CausalFilter filter = CausalFilter.atRest(BAND, CHANNELS);
    private int position;

    SignalPath(int driver) {
        input = Noise.rows(1000 + driver, RATE_HZ, CHANNELS, 100);
        double[][] spatial = Noise.rows(2000 + driver, CHANNELS, CHANNELS, 1.0 / 8);
        double[][] weights = Noise.rows(3000 + driver, LAGS, CHANNELS, 1.0 / 100);
        double[][] mix = Matrices.multiply(spatial, SpatialFilters.averageReference(CHANNELS));
        folded = Matrices.sideBySide(Matrices.transpose(Matrices.multiply(weights, mix)), Matrices.transpose(mix));
    }

    void restart() {
        filter = CausalFilter.atRest(BAND, CHANNELS);
        Arrays.fill(pending, 0);
        position = 0;
    }

    /** Takes the next block, and writes the decoder's outputs from {@code out[at]} on. */
    void nextBlock(double[] out, int at) {
        for (int i = 0; i < BLOCK_SAMPLES; i++) {
            System.arraycopy(input[position + i], 0, block[i], 0, CHANNELS);
            filter.step(block[i]);
        }
        position = (position + BLOCK_SAMPLES) % RATE_HZ;
        Matrices.multiplyInto(kept, folded, products);
        for (int i = 0; i < OUTPUTS; i++) {
            double[] share = products[i];
            for (int lag = 0; lag < LAGS; lag++) {
                pending[lag] += share[lag];
            }
            out[at + i] = pending[0];
            System.arraycopy(pending, 1, pending, 0, LAGS - 1);
            pending[LAGS - 1] = 0;
        }
    }
}
