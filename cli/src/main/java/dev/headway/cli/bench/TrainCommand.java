package dev.headway.cli.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.signal.feature.FeatureRanking;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import dev.headway.signal.regression.LaggedRidge;
import dev.headway.signal.regression.Lags;
import dev.headway.signal.regression.RidgeSettings;
import dev.headway.signal.regression.Stretch;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Faults;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures the cross-validated ridge regression behind the steering decoder. */
@Command(
        name = "train",
        header = "Time to cross-validate a lagged ridge regression, on one thread.",
        description = "It has 111 channels of seeded noise at 100 Hz, 16 lags over 1.5 s, 10 contiguous folds and 13"
                + " penalties. It runs once, in a cold JVM. Making the inputs and loading OpenBLAS are not timed.")
public final class TrainCommand extends Benchmark {
    private static final int RATE_HZ = 100;
    private static final int CHANNELS = 111;
    private static final int LEAD_SAMPLES = 30;
    private static final int FOLDS = 10;

    @Option(names = "--minutes", paramLabel = "M", description = "The length of the recording. Default: 21.")
    private double minutes = 21;

    @Override
    protected void run() {
        Faults faults = new Faults();
        requireRange("--minutes", minutes, 0.5, 120, faults);
        faults.throwIfAny();
        Stretch recording = recording((int) Math.round(minutes * 60 * RATE_HZ));
        RidgeSettings settings =
                new RidgeSettings(new Lags(0, 10, 16), RidgeSettings.decades(-3, 9), FOLDS, 3, 0, false);
        boolean openBlas = LargeMatrices.usesOpenBlas();

        long start = System.nanoTime();
        double[][][] r =
                new LaggedRidge(List.of(recording), settings).correlationsByLambda(Matrices.identity(CHANNELS));
        double seconds = Nanos.toSeconds(System.nanoTime() - start);

        double[] meanR =
                Stream.of(r).mapToDouble(byFold -> Moments.mean(byFold)[0]).toArray();
        int best = FeatureRanking.best(meanR, 1)[0];
        ObjectNode result = result("train").put("minutes", minutes).put("openBlas", openBlas);
        result.put("seconds", rounded(seconds, 3))
                .put("bestR", meanR[best])
                .put("bestLambda", settings.lambdas()[best]);
        print(
                result,
                "{minutes} minutes of seeded noise took {seconds} s " + (openBlas ? "with" : "without")
                        + " OpenBLAS. The best mean r is {bestR}, at a penalty of {bestLambda}.");
    }

    /** A slow source shows faintly in every channel 0.3 s before it shows in the target. */
    private static Stretch recording(int samples) {
        double[][] source = smoothed(Noise.rows(1, samples + LEAD_SAMPLES, 1, 1), 0.99);
        double[][] inputs = smoothed(Noise.rows(2, samples, CHANNELS, 1), 0.95);
        double[] pattern = Noise.rows(3, 1, CHANNELS, 0.1)[0];
        for (int t = 0; t < samples; t++) {
            Matrices.addScaled(inputs[t], source[t + LEAD_SAMPLES][0], pattern);
        }
        return new Stretch(inputs, Arrays.copyOf(source, samples));
    }

    private static double[][] smoothed(double[][] overwritten, double memory) {
        for (int t = 1; t < overwritten.length; t++) {
            Matrices.addScaled(overwritten[t], memory, overwritten[t - 1]);
        }
        return overwritten;
    }
}
