package dev.headway.cli.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.stats.Descriptive;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Faults;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures the arithmetic of live decoding, with no transport. */
@Command(
        name = "live",
        header = "Throughput of the signal path on one thread, with no Kafka or Flink.",
        description = "Each driver has 64 channels of seeded noise at 500 Hz. Each 20 ms block is taken as it comes: an"
                + " 8-pole band-pass, an average reference, a 64 x 64 matrix, decimation to 100 Hz, and a decoder of 151"
                + " lags. The figure is the median of the repeats, after one as a warm-up.")
public final class LiveCommand extends Benchmark {
    @Option(names = "--drivers", paramLabel = "N", description = "How many drivers. Default: 64.")
    private int drivers = 64;

    @Option(names = "--seconds", paramLabel = "S", description = "Signal for each driver and repeat. Default: 10.")
    private double seconds = 10;

    @Option(names = "--repeats", paramLabel = "N", description = "How often to measure. Default: 15.")
    private int repeats = 15;

    @Override
    protected void run() {
        Faults faults = new Faults();
        requireRange("--drivers", drivers, 1, 1000, faults);
        requireRange("--seconds", seconds, 0.02, 600, faults);
        requireRange("--repeats", repeats, 1, 1000, faults);
        faults.throwIfAny();
        int blocks = (int) Math.round(seconds * SignalPath.RATE_HZ / SignalPath.BLOCK_SAMPLES);
        SignalPath[] paths =
                IntStream.range(0, drivers).mapToObj(SignalPath::new).toArray(SignalPath[]::new);
        double[][] outputs = new double[drivers][blocks * SignalPath.OUTPUTS];
        double values = (double) drivers * blocks * SignalPath.BLOCK_SAMPLES * SignalPath.CHANNELS;

        timedSeconds(paths, blocks, outputs);
        double[] rates = new double[repeats];
        Arrays.setAll(rates, repeat -> values / timedSeconds(paths, blocks, outputs));

        ObjectNode result = result("live")
                .put("drivers", drivers)
                .put("signalSeconds", seconds)
                .put("repeats", repeats);
        result.put("channelSamplesPerSecond", Math.round(Descriptive.median(rates)));
        result.put("slowest", Math.round(Descriptive.quantile(rates, 0)));
        result.put("fastest", Math.round(Descriptive.quantile(rates, 1)));
        result.put("outputRms", Math.sqrt(Matrices.sumOfSquares(outputs) / drivers / outputs[0].length));
        result.put("lastOutputDriver0", outputs[0][outputs[0].length - 1]);
        print(
                result,
                "{channelSamplesPerSecond} channel-samples a second for {drivers} drivers of seeded noise; one driver"
                        + " needs 32000. The output's RMS is {outputRms}.");
    }

    private static double timedSeconds(SignalPath[] paths, int blocks, double[][] outputs) {
        Stream.of(paths).forEach(SignalPath::restart);
        var work = new SignalPath.Workspace();
        long start = System.nanoTime();
        for (int block = 0; block < blocks; block++) {
            for (int driver = 0; driver < paths.length; driver++) {
                paths[driver].nextBlock(work, outputs[driver], block * SignalPath.OUTPUTS);
            }
        }
        return Nanos.toSeconds(System.nanoTime() - start);
    }
}
