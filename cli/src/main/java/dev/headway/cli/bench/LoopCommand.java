package dev.headway.cli.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.cli.embedded.LocalStack;
import dev.headway.cli.embedded.Scratch;
import dev.headway.cli.kafka.KafkaOptions;
import dev.headway.cli.terminal.Subcommand;
import dev.headway.devices.simulated.Cap;
import dev.headway.signal.stats.Descriptive;
import dev.headway.study.BadInputException;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures the whole loop's latency. */
@Command(
        name = "loop",
        header = "Latency of the whole loop: LSL in, Kafka, the decode job, Kafka, UDP out.",
        description =
                "It calibrates a simulated driver, then sends their EEG through a real LSL outlet in real time, with"
                        + " ten triggers a second for the erp preset. It needs liblsl, and its LSL queries stay on this machine."
                        + " Without --kafka it starts a broker and the jobs itself.")
public final class LoopCommand extends Subcommand {
    @Option(names = "--seconds", paramLabel = "S", description = "How long to measure. Default: 60.")
    private int seconds = 60;

    @Option(names = "--warm-up", paramLabel = "S", description = "How long to run before measuring. Default: 20.")
    private int warmUp = 20;

    @Option(names = "--cap", paramLabel = "CAP", description = "19, 32, 64, biosemi or egi. Default: 64.")
    private String cap = "64";

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Override
    protected void run() throws Exception {
        if (seconds < 2 || seconds > 3600 || warmUp < 0 || warmUp > 3600) {
            throw new BadInputException("--seconds must be from 2 to 3600, and --warm-up from 0 to 3600.");
        }
        try (Scratch scratch = Scratch.create()) {
            Loop loop = new Loop(scratch.path(), Cap.named(cap), stop(), err()::println);
            if (kafka.given()) {
                print(loop.measure(kafka.reachable(), warmUp, seconds));
                return;
            }
            var jobs = List.of(LocalStack.Topology.DECODE, LocalStack.Topology.TRAIN);
            try (LocalStack stack = LocalStack.start(scratch.path().resolve("stack"), 0, 1, jobs)) {
                stack.awaitReady();
                print(loop.measure(stack.kafka(), warmUp, seconds));
            }
        }
    }

    private void print(Loop.Result result) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        root.put("benchmark", "loop")
                .put("simulated", true)
                .put("cores", Runtime.getRuntime().availableProcessors());
        root.put("channels", result.channels()).put("rateHz", Loop.RATE_HZ).put("chunkMs", Loop.CHUNK_MILLIS);
        root.put("seconds", seconds).put("triggers", result.triggers()).put("events", result.fromSampleMs().length);
        root.put("decisions", result.decisions());
        root.set("fromSampleMs", quantiles(result.fromSampleMs()));
        root.set("fromPushMs", quantiles(result.fromPushMs()));
        if (json) {
            out().println(root);
            return;
        }
        out().printf(
                        Locale.ROOT,
                        "%d events for %d triggers, on %d simulated channels at %d Hz in chunks of %d ms.%n",
                        result.fromSampleMs().length,
                        result.triggers(),
                        result.channels(),
                        Loop.RATE_HZ,
                        Loop.CHUNK_MILLIS);
        out().println(line("From the last sample used to the datagram", root.path("fromSampleMs")));
        out().println(line("From the push of that sample's chunk", root.path("fromPushMs")));
    }

    private static ObjectNode quantiles(double[] millis) {
        ObjectNode node = JsonNodeFactory.instance.objectNode();
        for (int percent : new int[] {50, 95, 99, 100}) {
            double value = Math.round(100 * Descriptive.quantile(millis, percent / 100.0)) / 100.0;
            node.put(percent == 100 ? "max" : "p" + percent, value);
        }
        return node;
    }

    private static String line(String what, JsonNode millis) {
        return "%s: median %s ms, 95%% %s ms, 99%% %s ms, longest %s ms."
                .formatted(what, millis.path("p50"), millis.path("p95"), millis.path("p99"), millis.path("max"));
    }
}
