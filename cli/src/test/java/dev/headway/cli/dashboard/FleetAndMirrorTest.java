package dev.headway.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headway.cli.Cli;
import dev.headway.cli.embedded.LocalStack;
import dev.headway.jobs.MirrorJob;
import dev.headway.jobs.fleet.FleetJob;
import dev.headway.schemas.RecordJson;
import dev.headway.schemas.RecordWriter;
import dev.headway.schemas.Topic;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.schemas.avro.KindCode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fleet job and the JSON mirror on a broker of their own, where all partitions but one stay idle. */
class FleetAndMirrorTest {
    @Test
    void eventsBecomeAFleetRecordAndBothAreMirroredAsJson(@TempDir Path folder) throws Exception {
        List<LocalStack.Topology> jobs = List.of(
                new LocalStack.Topology(FleetJob.NAME, FleetJob::define),
                new LocalStack.Topology(MirrorJob.NAME, MirrorJob::define));
        try (LocalStack stack = LocalStack.start(folder, 0, 1, jobs);
                RecordWriter writer = new RecordWriter(stack.kafka());
                KafkaConsumer<String, byte[]> reader = stack.kafka().consumer()) {
            EventRecord event = EventRecord.newBuilder()
                    .setId("a:0")
                    .setStudy("s")
                    .setDriver("anna")
                    .setSession("a")
                    .setRig("rig-1")
                    .setDecoderName("p300")
                    .setKind(KindCode.DECISION)
                    .setTime(1)
                    .setDecidedAt(2)
                    .setExpiresAt(3)
                    .setNumber(0)
                    .setLabel("go")
                    .setTruth("go")
                    .build();
            writer.write(Topic.RECOGNITIONS, "a", event);
            writer.write(Topic.RECOGNITIONS, "a", event);
            stack.awaitReady();
            reader.assign(Stream.of("recognitions-json", "fleet-json")
                    .flatMap(topic -> reader.partitionsFor(topic).stream())
                    .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                    .toList());

            Map<String, String> byKey = new HashMap<>();
            await().atMost(Cli.PATIENCE).pollInSameThread().until(() -> {
                reader.poll(Duration.ofMillis(200))
                        .forEach(record -> byKey.put(record.key(), new String(record.value(), StandardCharsets.UTF_8)));
                return byKey.size() == 3;
            });

            assertThat(byKey.get("a")).isEqualTo(RecordJson.of(event).toString());
            assertThat(byKey.get("s/rig-1")).contains("\"drivers\":1,\"events\":1,", "\"accuracy\":1.0");
            assertThat(byKey.get("s")).contains("\"rig\":null");
        }
    }
}
