package dev.headway.devices.simulated;

import dev.headway.devices.simulated.ScalpSources.Source;
import dev.headway.signal.linalg.Matrices;
import java.util.List;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** The EEG amplifier: every source mixed into the cap's channels and the EOG, and then the electrodes' own faults. */
final class EegSensor implements Sensor {
    /** The background's RMS from 1 to 4 Hz against the average reference: the median of three public recordings. */
    private static final double BACKGROUND_MICROVOLTS = 3.3;

    /** The share of that power which no other electrode sees. */
    private static final double LOCAL_SHARE = 0.06;

    private final List<Source> sources;
    private final PinkNoise background;
    private final Electrodes electrodes;

    /** By channel: the weights of the sources, then of the background's noises up to the channel's own. */
    private final float[][] weights;

    EegSensor(Simulation run) {
        Head head = new Head(run);
        sources = ScalpSources.of(run, head);
        background = new PinkNoise(head.channels(), run.eegRateHz, run.runDice("background"));
        electrodes = new Electrodes(run, head.channels());
        // Mixing one noise for each channel by the Cholesky factor has the covariance of all the dipoles, for less
        // work.
        double[][] covariance = Matrices.scaled(head.backgroundCovariance(), 1 - LOCAL_SHARE);
        Matrices.addToDiagonal(covariance, LOCAL_SHARE);
        double[][] factor = new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance), 1e-9, 1e-10)
                .getL()
                .getData();
        double level = run.driverDice("noise level").logNormal(BACKGROUND_MICROVOLTS, 0.2);
        weights = new float[head.channels()][];
        for (int channel = 0; channel < weights.length; channel++) {
            weights[channel] = new float[sources.size() + channel + 1];
            for (int i = 0; i < weights[channel].length; i++) {
                weights[channel][i] = (float)
                        (i < sources.size()
                                ? sources.get(i).pattern()[channel]
                                : level * factor[channel][i - sources.size()]);
            }
        }
    }

    @Override
    public float[][] sense(Timeline timeline, double[] times) {
        float[][] signals = new float[sources.size() + weights.length][];
        for (int i = 0; i < sources.size(); i++) {
            signals[i] = Sensor.floats(sources.get(i).signal().at(timeline, times));
        }
        System.arraycopy(background.next(times.length), 0, signals, sources.size(), weights.length);
        float[][] channels = new float[weights.length][times.length];
        for (int channel = 0; channel < channels.length; channel++) {
            for (int i = 0; i < weights[channel].length; i++) {
                addScaled(channels[channel], weights[channel][i], signals[i]);
            }
        }
        electrodes.addTo(channels, times);
        return channels;
    }

    private static void addScaled(float[] sum, float weight, float[] signal) {
        for (int n = 0; n < sum.length; n++) {
            sum[n] += weight * signal[n];
        }
    }
}
