package dev.headway.benchmarks;

import dev.headway.decoders.quality.Quality;
import dev.headway.decoders.quality.QualityMonitor;
import dev.headway.log.LogCodec;
import dev.headway.log.LogRecord;
import dev.headway.schemas.RecordDecoder;
import dev.headway.signal.filter.CausalFilter;
import dev.headway.signal.filter.FilterDesign;
import dev.headway.signal.kernel.Loops;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.regression.RidgeSettings;
import dev.headway.study.Study;
import dev.headway.study.session.Entry;
import dev.headway.study.session.SessionMode;
import dev.headway.study.session.SessionStream;
import dev.headway.study.source.Modality;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each operation but the last handles one block: 10 samples of 64 channels at 500 Hz. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
        value = 1,
        jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-Xmn64m"})
public class Kernels {
    private static final int RATE_HZ = 500;
    private static final int CHANNELS = 64;
    private static final int SAMPLES = 10;
    private static final int BLOCKS = 50;
    private static final int WEIGHTS = 1024;

    private final SplittableRandom random = new SplittableRandom(1);
    private final double[][] rows = noise(SAMPLES, CHANNELS);
    private final Loops.Factor spatial = Loops.BEST.factor(noise(CHANNELS, CHANNELS));
    private final double[][] work = new double[SAMPLES][CHANNELS];
    private final float[][] blocks = Stream.generate(this::values).limit(BLOCKS).toArray(float[][]::new);
    private final double[][] gram = LargeMatrices.gram(noise(2 * WEIGHTS, WEIGHTS));
    private final double[][] rightSides = noise(1, WEIGHTS);
    private final CausalFilter bandPass =
            new CausalFilter(FilterDesign.butterworthBandPass(4, 0.1, 24, RATE_HZ), CHANNELS);
    private final RecordDecoder decoder = new RecordDecoder();
    private final QualityMonitor monitor = monitor();
    private long samples;

    /** An 8-pole band-pass. */
    @Benchmark
    public double[][] filter() {
        for (int i = 0; i < SAMPLES; i++) {
            System.arraycopy(rows[i], 0, work[i], 0, CHANNELS);
            bandPass.step(work[i]);
        }
        return work;
    }

    /** A 64 x 64 matrix on every sample. */
    @Benchmark
    public double[][] mix() {
        spatial.multiplyInto(rows, work);
        return work;
    }

    /** To a Kafka record's bytes and back. */
    @Benchmark
    public LogRecord encodeAndDecode() {
        return LogCodec.decode(0, LogCodec.encode(nextBlock(), 0), decoder);
    }

    /** The electrodes' levels, with a report for every fiftieth block. */
    @Benchmark
    public Optional<Quality> quality() {
        return monitor.accept(nextBlock());
    }

    /** A ridge regression of 1,024 weights, for 13 penalties. */
    @Benchmark
    @OutputTimeUnit(TimeUnit.MILLISECONDS)
    public double[][][] ridge() {
        return LargeMatrices.solveRidge(gram, rightSides, RidgeSettings.decades(-3, 9));
    }

    private Entry.Block nextBlock() {
        float[] values = blocks[(int) (samples / SAMPLES % BLOCKS)];
        Entry.Block block = new Entry.Block(0, samples, SAMPLES, values, new long[0]);
        samples += SAMPLES;
        return block;
    }

    private double[][] noise(int count, int columns) {
        return Stream.generate(() -> random.doubles(columns, -50, 50).toArray())
                .limit(count)
                .toArray(double[][]::new);
    }

    private float[] values() {
        float[] values = new float[SAMPLES * CHANNELS];
        for (int i = 0; i < values.length; i++) {
            values[i] = random.nextFloat(-50, 50);
        }
        return values;
    }

    private static QualityMonitor monitor() {
        Study study = Study.parse("study: kernels\nmains: 50\ndecoders: {steering: {preset: steering}}");
        List<String> labels =
                IntStream.range(0, CHANNELS).mapToObj(c -> "ch" + c).toList();
        List<SessionStream> streams =
                List.of(new SessionStream("eeg", Modality.EEG, RATE_HZ, labels, Collections.nCopies(CHANNELS, "uV")));
        QualityMonitor monitor = new QualityMonitor(
                new Entry.Open(
                        "s",
                        study.name(),
                        "d",
                        "r",
                        SessionMode.LIVE,
                        study.toJson(),
                        streams,
                        true,
                        Instant.EPOCH,
                        ""),
                study);
        monitor.accept(new Entry.Clock(0, 0, 0, 1e9 / RATE_HZ, 0));
        return monitor;
    }
}
