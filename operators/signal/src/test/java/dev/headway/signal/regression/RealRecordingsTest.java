package dev.headway.signal.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headway.signal.filter.CausalFilter;
import dev.headway.signal.filter.FilterDesign;
import dev.headway.signal.filter.TrailingMean;
import dev.headway.signal.linalg.Matrices;
import dev.headway.testing.Needs;
import dev.headway.testing.Npy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.types.Matrix;

/** Public recordings, by the protocol with which SciPy and scikit-learn gave the expected figures. */
class RealRecordingsTest {
    @Test
    void eegPredictsTheEnvelopeOfFootMovementsAsWellAsThePeers() throws IOException {
        try (Mat5File file = Mat5.readFromFile(
                Needs.shared("data/real/foot-movement/dorsiflexions.mat").toFile())) {
            double[][] eeg = CausalFilter.apply(
                    FilterDesign.butterworthBandPass(2, 0.1, 8, 250), samples(file.getMatrix("eegData")));
            double[][] emg = CausalFilter.apply(
                    FilterDesign.butterworthHighPass(4, 20, 250), samples(file.getMatrix("emgData")));
            Arrays.stream(emg).forEach(new TrailingMean(25, 1)::stepRectified);
            double[][] inputs = everyTenth(eeg);
            double[] envelope = Matrices.transpose(everyTenth(emg))[0];
            assertThat(meanR(Stretch.ahead(inputs, envelope, 0), 1000)).isCloseTo(0.506, within(0.002));
            assertThat(meanR(Stretch.ahead(inputs, envelope, 12), 1000)).isCloseTo(0.390, within(0.002));
        }
    }

    @Test
    void theGyroscopePredictsTheWheelOfARoadCarAsWellAsThePeers() throws IOException {
        Path wheel = Needs.shared("data/real/comma2k19-segment/CAN/steering_angle");
        Path gyro = Needs.shared("data/real/comma2k19-segment/IMU/gyro");
        double start = Math.max(Npy.read(wheel.resolve("t"))[0][0], Npy.read(gyro.resolve("t"))[0][0]);
        assertThat(meanR(new Stretch(at50Hz(gyro, start), at50Hz(wheel, start)), 100))
                .isCloseTo(0.787, within(0.002));
    }

    private static double meanR(Stretch stretch, double lambda) {
        RidgeSettings settings = new RidgeSettings(new Lags(0, 1, 26), new double[] {lambda}, 5, 2, 25, true);
        return new LaggedRidge(List.of(stretch), settings)
                .validate(fold -> Matrices.identity(stretch.inputs()[0].length))
                .meanR(0);
    }

    private static double[][] samples(Matrix matrix) {
        double[][] values = new double[matrix.getNumRows()][matrix.getNumCols()];
        for (int i = 0; i < values.length; i++) {
            for (int j = 0; j < values[i].length; j++) {
                values[i][j] = matrix.getDouble(i, j);
            }
        }
        return values.length > values[0].length ? values : Matrices.transpose(values);
    }

    private static double[][] everyTenth(double[][] rows) {
        return IntStream.iterate(0, t -> t < rows.length, t -> t + 10)
                .mapToObj(t -> rows[t])
                .toArray(double[][]::new);
    }

    private static double[][] at50Hz(Path folder, double start) throws IOException {
        double[] times = Matrices.transpose(Npy.read(folder.resolve("t")))[0];
        double[][] values = Npy.read(folder.resolve("value"));
        double[][] rows = new double[3000][];
        int before = 0;
        for (int i = 0; i < rows.length; i++) {
            double time = start + i / 50.0;
            while (before + 2 < times.length && times[before + 1] <= time) {
                before++;
            }
            double share = Math.min(1, (time - times[before]) / (times[before + 1] - times[before]));
            rows[i] = Matrices.scaled(values[before], 1 - share);
            Matrices.addScaled(rows[i], share, values[before + 1]);
        }
        return rows;
    }
}
