package dev.headway.signal.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headway.signal.filter.CausalFilter;
import dev.headway.signal.filter.FilterDesign;
import dev.headway.signal.learn.ElasticNetLogistic;
import dev.headway.signal.learn.LinearModel;
import dev.headway.signal.learn.Priors;
import dev.headway.signal.learn.ShrinkageLda;
import dev.headway.signal.stats.Auc;
import dev.headway.testing.Needs;
import dev.headway.testing.Npy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Real P300 responses: the first four blocks train and the last four test, as for scikit-learn's and pyRiemann's figures. */
class BrainInvadersTest {
    private static final int HALF = 384;

    private static double[][][] epochs;
    private static boolean[] positive;

    @BeforeAll
    static void cutEpochs() throws IOException {
        Path archive = Needs.shared("data/real/brain-invaders-p300/subject_01_session_01.npz");
        double[][] eeg =
                CausalFilter.apply(FilterDesign.butterworthBandPass(4, 1, 10, 128), Npy.read(archive, "data.npy"));
        double[][] codes = Npy.read(archive, "stim.npy");
        int[] flashes =
                IntStream.range(0, codes.length).filter(t -> codes[t][0] > 0).toArray();
        epochs = Arrays.stream(flashes)
                .mapToObj(t -> Arrays.copyOfRange(eeg, t, t + 104))
                .toArray(double[][][]::new);
        positive = new boolean[flashes.length];
        for (int i = 0; i < flashes.length; i++) {
            positive[i] = codes[flashes[i]][0] == 2;
        }
    }

    @Test
    void shrinkageLdaOnTheWaveformScoresAsThePeerDoes() {
        double[][] x = Arrays.stream(epochs)
                .map(epoch -> Epochs.flatten(
                        IntStream.range(0, 26).mapToObj(t -> epoch[4 * t]).toArray(double[][]::new)))
                .toArray(double[][]::new);
        LinearModel model =
                ShrinkageLda.fitPerClass(Arrays.copyOf(x, HALF), Arrays.copyOf(positive, HALF), Priors.COUNTS);
        assertThat(testAuc(model, x)).isCloseTo(0.827, within(0.002));
    }

    @Test
    void xdawnInTheTangentSpaceScoresAsThePeerDoes() {
        boolean[] training = Arrays.copyOf(positive, HALF);
        Xdawn xdawn = Xdawn.fit(Arrays.copyOf(epochs, HALF), training, 2);
        double[][][] covariances = Arrays.stream(epochs)
                .map(xdawn::augment)
                .map(Riemann::oasCovariance)
                .toArray(double[][][]::new);
        double[][] x = Arrays.stream(covariances)
                .map(TangentSpace.fit(Arrays.copyOf(covariances, HALF))::apply)
                .toArray(double[][]::new);
        LinearModel model = ElasticNetLogistic.fit(Arrays.copyOf(x, HALF), training, 1.0 / HALF, 0);
        assertThat(testAuc(model, x)).isCloseTo(0.883, within(0.002));
    }

    private static double testAuc(LinearModel model, double[][] x) {
        return Auc.of(
                Arrays.stream(x, HALF, x.length).mapToDouble(model::logOdds).toArray(),
                Arrays.copyOfRange(positive, HALF, x.length));
    }
}
