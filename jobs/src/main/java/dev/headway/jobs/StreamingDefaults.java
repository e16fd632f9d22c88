package dev.headway.jobs;

import java.util.HashMap;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The Flink settings of every streaming job. */
public final class StreamingDefaults {
    /** It fixes how keys are grouped in savepoints, so it can never change. Many parallelisms divide it evenly. */
    public static final int MAX_PARALLELISM = 720;

    /** The buffer timeout for a stream of rare records, which saves a thread that wakes every millisecond. */
    static final long FLUSH_EACH_RECORD = 0;

    /** The cluster's own configuration overrides these. */
    private static final Map<String, String> UNLESS_SET = Map.of(
            // Flink's 100 ms would be most of what braking detection gains.
            "execution.buffer-timeout.interval", "1 ms",
            "execution.checkpointing.interval", "5 s",
            "execution.checkpointing.min-pause", "1 s",
            "execution.checkpointing.tolerable-failed-checkpoints", "3",
            "execution.checkpointing.externalized-checkpoint-retention", "RETAIN_ON_CANCELLATION",
            "restart-strategy.type", "exponential-delay",
            "restart-strategy.exponential-delay.initial-backoff", "200 ms",
            "restart-strategy.exponential-delay.max-backoff", "10 s");

    /** Sessions are changed in place, which only the heap backend keeps; and a type that needs Kryo is a mistake. */
    private static final Map<String, String> ALWAYS = Map.of(
            "state.backend.type", "hashmap",
            "state.changelog.enabled", "false",
            "pipeline.generic-types", "false",
            "pipeline.object-reuse", "true",
            "pipeline.max-parallelism", Integer.toString(MAX_PARALLELISM));

    private StreamingDefaults() {}

    public static void applyTo(StreamExecutionEnvironment environment) {
        Map<String, String> settings = new HashMap<>(UNLESS_SET);
        settings.keySet().removeAll(environment.getConfiguration().toMap().keySet());
        settings.putAll(ALWAYS);
        environment.configure(Configuration.fromMap(settings));
    }
}
