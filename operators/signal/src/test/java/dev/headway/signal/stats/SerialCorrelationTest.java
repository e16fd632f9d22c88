package dev.headway.signal.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.regression.LaggedRidge;
import dev.headway.signal.regression.Lags;
import dev.headway.signal.regression.RidgeSettings;
import dev.headway.signal.regression.Stretch;
import dev.headway.signal.regression.Validation;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SerialCorrelationTest {
    private static final int STUDIES = 400;

    private final Random random = new Random(1);

    private double[][] slow(int rows, int channels) {
        double[][] values = new double[rows][channels];
        for (int t = 1; t < rows; t++) {
            for (int c = 0; c < channels; c++) {
                values[t][c] = 0.9 * values[t - 1][c] + random.nextGaussian();
            }
        }
        return values;
    }

    private static double shareSignificant(Supplier<SerialCorrelation> study) {
        return Stream.generate(study).limit(STUDIES).filter(r -> r.p() <= 0.05).count() / (double) STUDIES;
    }

    @Test
    void theChanceVarianceOfTwoAutoregressionsIsBartletts() {
        double[][] series = Matrices.transpose(slow(50_000, 2));

        assertThat(SerialCorrelation.of(series[0], series[1]).chanceVariance() * 50_000)
                .isCloseTo((1 + 0.81) / (1 - 0.81), within(0.6));
    }

    @Test
    void aboutOneInTwentyUnrelatedPairsIsSignificant() {
        assertThat(shareSignificant(() -> {
                    double[][] series = Matrices.transpose(slow(512, 2));
                    return SerialCorrelation.of(series[0], series[1]);
                }))
                .isBetween(0.02, 0.08);
    }

    @Test
    void soIsAboutOneInTwentyCrossValidationsOfNoise() {
        RidgeSettings settings = new RidgeSettings(new Lags(0, 1, 1), new double[] {1000}, 10, 2, 20, false);

        assertThat(shareSignificant(() -> {
                    List<Validation.Fold> folds = new LaggedRidge(
                                    List.of(new Stretch(slow(2048, 8), slow(2048, 1))), settings)
                            .validate(fold -> Matrices.identity(8))
                            .folds();
                    return SerialCorrelation.ofFolds(
                            folds.stream().map(fold -> fold.predicted()[0]).toArray(double[][]::new),
                            folds.stream().map(fold -> fold.actual()[0]).toArray(double[][]::new));
                }))
                .isBetween(0.02, 0.08);
    }

    @Test
    void aSeriesIsSignificantWithItselfAndAConstantNever() {
        double[] series = Matrices.transpose(slow(512, 1))[0];

        assertThat(SerialCorrelation.of(series, series).p()).isLessThan(1e-10);
        assertThat(SerialCorrelation.of(series, new double[512]).p()).isEqualTo(1);
    }
}
