package dev.headway.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headway.schemas.KafkaConnection;
import dev.headway.study.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobSettingsTest {
    @Test
    void onlyTheBrokersAreNeeded() {
        assertThat(JobSettings.parse("--kafka", "127.0.0.1:1"))
                .isEqualTo(JobSettings.of(KafkaConnection.of("127.0.0.1:1")));
    }

    @Test
    void everyOptionIsRead(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("client"), "security.protocol=SSL");

        JobSettings settings = JobSettings.parse(
                "--kafka",
                "127.0.0.1:1",
                "--kafka-config",
                file.toString(),
                "--delivery",
                "exactly-once",
                "--longest-session-minutes",
                "90",
                "--alignment-seconds",
                "0",
                "--training-threads",
                "3");

        KafkaConnection kafka = KafkaConnection.of("127.0.0.1:1").with("security.protocol", "SSL");
        assertThat(settings).isEqualTo(new JobSettings(kafka, true, Duration.ofMinutes(90), Duration.ZERO, 3));
    }

    @Test
    void everyFaultIsListed() {
        assertThatThrownBy(() -> JobSettings.parse("--delivery", "once", "--training-threads", "0", "--kafak", "x"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("with --kafka", "'once'", "--training-threads must", "no option --kafak");
    }

    @Test
    void aSecretIsTakenOnlyByReference(@TempDir Path folder) throws IOException {
        Path inline = Files.writeString(folder.resolve("inline"), """
                sasl.jaas.config=Login required username="u" password="hunter2";
                ssl.key.password=hunter2
                """);
        Path referred = Files.writeString(folder.resolve("referred"), """
                sasl.jaas.config=Login required username="u" password="${dir:/secret:password}";
                ssl.key.password=${dir:/secret:key}
                ssl.truststore.password=changeit
                """);

        assertThatThrownBy(() -> JobSettings.parse("--kafka", "127.0.0.1:1", "--kafka-config", inline.toString()))
                .hasMessageContainingAll("secret sasl.jaas.config", "secret ssl.key.password", "config.providers")
                .hasMessageNotContaining("hunter2");
        assertThat(JobSettings.parse("--kafka", "127.0.0.1:1", "--kafka-config", referred.toString())
                        .kafka()
                        .properties())
                .hasSize(3);
    }

    @Test
    void theClustersTuningWinsButNotItsStateBackend() {
        var environment = new StreamExecutionEnvironment(Configuration.fromMap(
                Map.of("execution.checkpointing.interval", "30 s", "state.backend.type", "rocksdb")));

        StreamingDefaults.applyTo(environment);

        assertThat(environment.getCheckpointInterval()).isEqualTo(30_000);
        assertThat(environment.getBufferTimeout()).isEqualTo(1);
        assertThat(environment.getMaxParallelism()).isEqualTo(720);
        assertThat(environment.getConfiguration().toMap()).containsEntry("state.backend.type", "hashmap");
    }
}
