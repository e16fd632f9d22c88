package dev.headway.cli.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headway.cli.Cli;
import dev.headway.cli.SharedKafka;
import dev.headway.cli.embedded.EmbeddedBroker;
import dev.headway.log.LogCodec;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.RecordWriter;
import dev.headway.schemas.Topic;
import dev.headway.schemas.Topics;
import dev.headway.study.session.Entry;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedKafka.class)
class TopicsTest {
    private static final Schema NEWER_MARKER = new Schema.Parser().parse("""
            {"type": "record", "name": "dev.headway.schemas.avro.MarkerRecord", "fields": [
              {"name": "source", "type": "string"}, {"name": "nanos", "type": "long"}, {"name": "label", "type": "string"}]}""");

    private static KafkaConnection kafka;

    @BeforeAll
    static void connect(EmbeddedBroker broker) {
        kafka = Sessions.connect(broker);
    }

    @Test
    void aNewerWritersRecordIsReadOnceItsSchemaIsPublished() throws Exception {
        GenericRecord marker = new GenericRecordBuilder(NEWER_MARKER)
                .set("source", "pedal")
                .set("nanos", 5L)
                .set("label", "go")
                .build();
        ByteBuffer encoded = new BinaryMessageEncoder<GenericRecord>(GenericData.get(), NEWER_MARKER).encode(marker);
        byte[] bytes = new byte[encoded.remaining()];
        encoded.get(bytes);
        try (RecordDecoder decoder = new RecordDecoder(kafka);
                RecordWriter writer = new RecordWriter(kafka);
                var producer = kafka.producer()) {
            assertThat(LogCodec.decode(1, bytes, decoder).entry())
                    .isInstanceOfSatisfying(
                            Entry.Skipped.class,
                            skipped -> assertThat(skipped.reason()).contains("is not on the topic 'schemas'"));

            writer.publishSchemas(List.of(NEWER_MARKER));

            assertThat(LogCodec.decode(1, bytes, decoder).entry()).isEqualTo(new Entry.Marker(5, "go"));
            producer.send(LogCodec.message(Topic.MARKERS, 0, "newer", 1, bytes)).get();
            producer.send(LogCodec.message(Topic.MARKERS, 0, "newer", 2, new byte[] {1, 2, 3}))
                    .get();
        }
        assertThat(Cli.run("tail", "markers", "--to-end", "--session", "newer", "--kafka", kafka.bootstrap())
                        .succeeded()
                        .out()
                        .lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .isEqualTo(
                                        "{\"key\":\"newer\",\"n\":1,\"type\":\"MarkerRecord\",\"nanos\":5,\"label\":\"go\"}"),
                        line -> assertThat(line).contains("Malformed", "single-object"));
    }

    @Test
    void aChangedSettingIsListed() throws Exception {
        assertThat(Topics.differences(kafka)).isEmpty();
        try (Admin admin = kafka.admin()) {
            ConfigResource fleet = new ConfigResource(ConfigResource.Type.TOPIC, "fleet");
            for (String retention : List.of("99999999", "86400000")) {
                var change = new AlterConfigOp(new ConfigEntry("retention.ms", retention), AlterConfigOp.OpType.SET);
                admin.incrementalAlterConfigs(Map.of(fleet, List.of(change)))
                        .all()
                        .get();
                List<Topics.Difference> expected = retention.equals("86400000")
                        ? List.of()
                        : List.of(new Topics.Difference(Topic.FLEET, "retention.ms", "86400000", retention));
                await().atMost(Cli.PATIENCE)
                        .untilAsserted(
                                () -> assertThat(Topics.differences(kafka)).isEqualTo(expected));
            }
        }
    }

    @Test
    void aMisspeltTopicGetsASuggestion() {
        assertThat(Cli.run("tail", "intention").refusal()).contains("'intentions'");
    }
}
