package dev.headway.cli.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.cli.embedded.LocalStack;
import dev.headway.cli.embedded.Scratch;
import dev.headway.cli.terminal.CommandFailure;
import dev.headway.cli.terminal.Stop;
import dev.headway.publisher.Uplink;
import dev.headway.recordings.Recordings;
import dev.headway.recordings.xdf.XdfWriter;
import dev.headway.replay.Replay;
import dev.headway.replay.ReplayPlan;
import dev.headway.schemas.avro.ProgressCode;
import dev.headway.schemas.avro.SessionProgress;
import dev.headway.signal.stats.Descriptive;
import dev.headway.study.Nanos;
import dev.headway.study.session.SessionMode;
import dev.headway.study.settings.Faults;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures how fast one recording goes through Kafka and the decode job. */
@Command(
        name = "replay",
        header = "Speed of replaying one recording of 64 channels at 2048 Hz, through Kafka and the decode job.",
        description = "It writes a simulated XDF file, and replays it as a live session with a trained erp decoder, in"
                + " blocks of 20 ms. Each repeat is timed until the job reports the session closed. The first repeat"
                + " meets a cold JVM. Each minute takes 32 MB of temporary disk, and as much again for each repeat.")
public final class ReplaySpeedCommand extends Benchmark {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @Option(names = "--minutes", paramLabel = "M", description = "The length of the recording. Default: 10.")
    private double minutes = 10;

    @Option(names = "--repeats", paramLabel = "N", description = "How often to replay it. Default: 5.")
    private int repeats = 5;

    @Override
    protected void run() throws Exception {
        Faults faults = new Faults();
        requireRange("--minutes", minutes, 0.1, 120, faults);
        requireRange("--repeats", repeats, 1, 20, faults);
        faults.throwIfAny();
        Stop stop = stop();
        err().println("Making the recording and its model, and starting Kafka and Flink.");
        try (Scratch scratch = Scratch.create();
                LocalStack stack = LocalStack.start(scratch.path(), 0, 1, List.of(LocalStack.Topology.DECODE))) {
            print(
                    measure(stack, scratch.path(), stop),
                    "{signalSeconds} s of simulated signal gave {events} events, at a median of {timesRealTime}"
                            + " times real time; the first repeat ran at {repeats/0}.");
        }
    }

    ObjectNode measure(LocalStack stack, Path folder, Stop stop) throws IOException, InterruptedException {
        int seconds = (int) Math.round(60 * minutes);
        Workload workload = Workload.replay();
        Path file = folder.resolve("recording.xdf");
        XdfWriter.write(workload.tape().lasting(seconds), file);
        stack.awaitReady();
        double[] speeds = new double[repeats];
        long events = 0;
        try (Uplink uplink = Uplink.open(Uplink.inBulk(stack.kafka()), Uplink.Options.inMemory(notice -> {}))) {
            for (int i = 0; i < repeats; i++) {
                long start = System.nanoTime();
                events = replay(file, workload, uplink, stop);
                speeds[i] = rounded(seconds / Nanos.toSeconds(System.nanoTime() - start), 1);
            }
        }
        ObjectNode result = result("replay").put("signalSeconds", seconds).put("events", events);
        result.put("timesRealTime", rounded(Descriptive.median(speeds), 1));
        Arrays.stream(speeds).forEach(result.putArray("repeats")::add);
        return result;
    }

    /** Returns the number of events. */
    private static long replay(Path file, Workload workload, Uplink uplink, Stop stop) {
        Replay replay =
                Replay.open(uplink, ReplayPlan.of(Recordings.open(file), workload.study(), "bench", SessionMode.LIVE));
        workload.equip(replay.publisher());
        Optional<SessionProgress> end =
                replay.play(stop::requested, nanos -> {}).awaitDecoded(PATIENCE);
        if (stop.requested()) {
            throw new CommandFailure("The benchmark was stopped.");
        }
        return end.filter(report -> report.getState() == ProgressCode.CLOSED)
                .orElseThrow(() -> new CommandFailure("The decode job did not finish the session. "
                        + end.map(SessionProgress::getReason).orElse("It does not answer.")))
                .getEvents();
    }
}
