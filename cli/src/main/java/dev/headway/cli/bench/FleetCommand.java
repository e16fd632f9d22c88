package dev.headway.cli.bench;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.cli.embedded.LocalStack;
import dev.headway.cli.embedded.Scratch;
import dev.headway.cli.terminal.CommandFailure;
import dev.headway.cli.terminal.Stop;
import dev.headway.signal.stats.Descriptive;
import dev.headway.study.settings.Faults;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures a fleet's latency, CPU and state. */
@Command(
        name = "fleet",
        header = "Latency, CPU and state of many rigs in real time, through Kafka and the decode job.",
        description = "Each rig has 64 EEG channels and EMG at 500 Hz in 20 ms blocks, and IMU, gaze and telemetry in"
                + " 100 ms blocks, with trained braking, steering and error decoders. Latency runs from when a block"
                + " was due to be sent until a consumer has the event. The rigs, the broker, the jobs and the"
                + " consumer share this process. The signals are simulated beforehand.")
public final class FleetCommand extends Benchmark {
    /** A second in which an event takes longer than this has not caught up. */
    private static final double BEHIND_MILLIS = 200;

    @Option(names = "--drivers", paramLabel = "N", description = "How many rigs drive. Default: 100.")
    private int drivers = 100;

    @Option(names = "--seconds", paramLabel = "S", description = "How long to measure. Default: 60.")
    private int seconds = 60;

    @Option(names = "--warm-up", paramLabel = "S", description = "How long to run before measuring. Default: 40.")
    private int warmUp = 40;

    @Option(
            names = "--training",
            paramLabel = "N",
            description = "So many other drivers are trained, over and over, while it measures. Default: 0.")
    private int training;

    @Option(
            names = "--links",
            paramLabel = "N",
            description = "The rigs share so many connections to Kafka. Default: 1.")
    private int links = 1;

    @Override
    protected void run() throws Exception {
        Faults faults = new Faults();
        requireRange("--drivers", drivers, 1, 2000, faults);
        requireRange("--seconds", seconds, 2, 3600, faults);
        requireRange("--warm-up", warmUp, 0, 3600, faults);
        requireRange("--training", training, 0, 100, faults);
        requireRange("--links", links, 1, Math.max(1, drivers), faults);
        faults.throwIfAny();
        var jobs = training == 0
                ? List.of(LocalStack.Topology.DECODE)
                : List.of(LocalStack.Topology.DECODE, LocalStack.Topology.TRAIN);
        Stop stop = stop();
        err().println("Making the signals and models, and starting Kafka and Flink.");
        try (Scratch scratch = Scratch.create();
                LocalStack stack = LocalStack.start(scratch.path(), 0, 1, jobs)) {
            print(
                    measure(stack, stop, err()::println),
                    """
                {drivers} simulated drivers gave {events} events in {seconds} s, and {lost} records or events were lost.
                Latency: median {p50Ms} ms, 99% {p99Ms} ms, longest {maxMs} ms.
                {busyCores} of {cores} cores were busy: {cpuMsPerDriverSecond} ms a second for each driver, of which \
                {cpuMsPerDriverSecondByPart/actor} ms in the actor.
                A checkpoint holds {stateBytesPerDriver} bytes for each driver."""
                            + (training == 0
                                    ? ""
                                    : "\n{training} other drivers were being trained, and {trainings} trainings ended."));
        }
    }

    ObjectNode measure(LocalStack stack, Stop stop, Consumer<String> notices)
            throws InterruptedException, ExecutionException {
        Workload workload = Workload.fleet();
        stack.awaitReady();
        notices.accept("Driving for " + warmUp + " s to warm up, and then for " + seconds + " s.");
        Fleet.Result run =
                new Fleet(new Fleet.Plan(drivers, links, training, warmUp, seconds), stack, stop).measure(workload);
        double[] millis = millis(run, warmUp, warmUp + seconds);
        if (millis.length == 0) {
            throw new CommandFailure("No event came while it measured. Give it more --seconds.");
        }
        ObjectNode result =
                result("fleet").put("drivers", drivers).put("links", links).put("training", training);
        result.put("warmUpSeconds", warmUp).put("seconds", seconds).put("events", millis.length);
        result.put("p50Ms", rounded(Descriptive.quantile(millis, 0.5), 1));
        result.put("p99Ms", rounded(Descriptive.quantile(millis, 0.99), 1));
        result.put("maxMs", rounded(Descriptive.quantile(millis, 1), 1));
        result.put("lost", run.lost()).put("trainings", run.trainings());
        addCatchingUp(run, result);
        double cores = run.after().cores(run.before());
        result.put("busyCores", rounded(cores, 2));
        result.put("cpuMsPerDriverSecond", rounded(1000 * cores / drivers, 2));
        addCpuParts(run, result.putObject("cpuMsPerDriverSecondByPart"));
        result.put("brokerRequestsPerSecond", Math.round(run.after().requestsPerSecond(run.before())));
        result.put("stateBytesPerDriver", run.checkpointBytes() / drivers);
        run.timings().outputs().forEach(result.putObject("outputs")::put);
        return result;
    }

    private void addCatchingUp(Fleet.Result run, ObjectNode result) {
        ArrayNode bySecond = JsonNodeFactory.instance.arrayNode();
        int behind = 0;
        for (int second = 0; second < warmUp + seconds; second++) {
            double longest =
                    Arrays.stream(millis(run, second, second + 1)).max().orElse(0);
            bySecond.add(Math.round(longest));
            behind = longest > BEHIND_MILLIS ? second + 1 : behind;
        }
        result.put("caughtUpAfterSeconds", behind).set("maxMsBySecond", bySecond);
    }

    private void addCpuParts(Fleet.Result run, ObjectNode parts) {
        double rest = run.after().cores(run.before());
        for (CpuUse.Part part : CpuUse.Part.values()) {
            double cores = run.after().cores(run.before(), part);
            parts.put(part.key(), rounded(1000 * cores / drivers, 2));
            rest -= cores;
        }
        parts.put("other", rounded(1000 * Math.max(0, rest) / drivers, 2));
    }

    private static double[] millis(Fleet.Result run, int fromSecond, int toSecond) {
        return run.timings()
                .millis(run.startMicros() + fromSecond * 1_000_000L, run.startMicros() + toSecond * 1_000_000L);
    }
}
