package dev.headway.cli.up;

import dev.headway.cli.embedded.DataFolder;
import dev.headway.cli.embedded.LocalStack;
import dev.headway.cli.embedded.Ports;
import dev.headway.cli.kafka.KafkaOptions;
import dev.headway.cli.terminal.Logs;
import dev.headway.cli.terminal.Stop;
import dev.headway.cli.terminal.Subcommand;
import dev.headway.replay.record.Recorder;
import dev.headway.study.settings.Faults;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Serves rigs until it is stopped. */
@Command(name = "up", description = "Run Kafka, the jobs and the dashboard in one process, and resume from its folder.")
public final class UpCommand extends Subcommand {
    private static final Duration WATCH = Duration.ofSeconds(2);

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder for topics, checkpoints, recordings and the log. Default: headway-data.")
    private Path folder = Path.of("headway-data");

    @Option(
            names = "--kafka-port",
            paramLabel = "P",
            description = "The broker's port, or 0 for any free one. Default: " + KafkaOptions.DEFAULT_PORT + ".")
    private int kafkaPort = KafkaOptions.DEFAULT_PORT;

    @Option(
            names = "--port",
            paramLabel = "P",
            description = "The port of the dashboard and /healthz, or 0 for any free one. Default: "
                    + Services.DEFAULT_PORT + ".")
    private int port = Services.DEFAULT_PORT;

    @Option(names = "--parallelism", paramLabel = "N", description = "The jobs' parallelism. Default: 1.")
    private int parallelism = 1;

    @Option(names = "--mirror-json", description = "Also copy the results to topics of plain JSON.")
    private boolean mirrorJson;

    @Option(
            names = "--no-record",
            description = "Do not write sessions to DIR/recordings. Kafka keeps them for a week only.")
    private boolean noRecord;

    @Override
    protected void run() throws IOException, InterruptedException {
        // The lock comes first: a second 'up' on a folder finds the ports taken too, but only as a consequence.
        try (DataFolder data = DataFolder.open(folder)) {
            checkOptions();
            Path log = data.path().resolve("headway.log");
            Logs.toFile(log);
            Stop stop = stop();
            err().println("Starting Kafka and Flink; their log is " + log);
            try (Services services = new Services(data.path(), kafkaPort, parallelism, mirrorJson);
                    Recorder recorder = startRecorder(services)) {
                String url = services.serve(port);
                out().println("Kafka: " + services.stack().address());
                out().println("Dashboard: " + url);
                if (recorder != null) {
                    out().println("Recordings: " + folder.resolve("recordings"));
                }
                err().println("Ready. Press Ctrl-C to stop.");
                watch(services, stop);
                err().println("Stopping; the next start resumes from " + folder);
                services.stack().checkpoint();
            }
        }
    }

    private @Nullable Recorder startRecorder(Services services) {
        return noRecord ? null : Recorder.start(services.stack().kafka(), folder.resolve("recordings"), err()::println);
    }

    private void checkOptions() {
        Faults faults = new Faults();
        Ports.check(kafkaPort, "--kafka-port", faults);
        Ports.check(port, "--port", faults);
        if (port != 0 && port == kafkaPort) {
            faults.add("--port and --kafka-port must differ, but both are " + port + ".");
        }
        LocalStack.checkParallelism(parallelism, faults);
        faults.throwIfAny();
    }

    private void watch(Services services, Stop stop) throws InterruptedException {
        List<String> told = List.of();
        while (!stop.await(WATCH)) {
            List<String> failures = services.stack().failures();
            for (String failure : failures) {
                if (!told.contains(failure)) {
                    err().println("warning: " + failure + " It restarts from its last checkpoint.");
                }
            }
            told = failures;
        }
    }
}
