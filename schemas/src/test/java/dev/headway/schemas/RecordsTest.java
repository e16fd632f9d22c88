package dev.headway.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.schemas.avro.KindCode;
import dev.headway.schemas.avro.MarkerRecord;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class RecordsTest {
    private static EventRecord event(String session, long number) {
        return new EventRecord(
                session + ":" + number,
                "s",
                "d",
                session,
                "p300",
                null,
                KindCode.DECISION,
                1.5,
                2.25,
                "target",
                Double.NaN,
                null,
                null,
                null,
                null,
                Map.of("b", 1.0, "a", Double.POSITIVE_INFINITY),
                number,
                3.0,
                "rig",
                false,
                0L);
    }

    @Test
    void anEventIsPlainJson() {
        JsonNode json = RecordJson.of(new RecordDecoder().decode(Records.encode(event("x", 4))));

        assertThat(json.toString()).startsWith("""
                {"id":"x:4","study":"s","driver":"d","session":"x","decoder":"p300","model":null,"kind":"decision","time":1.5,\
                "decidedAt":2.25,"label":"target","probability":null,"value":null,"ahead":null,"truth":null,"reason":null,\
                "details":{"a":null,"b":1.0}""");
    }

    @Test
    void repeatsAreToldApartBySessionAndTopic() {
        EventRepeats repeats = new EventRepeats();
        assertThat(repeats.isNew("intentions", event("x", 5))).isTrue();
        assertThat(repeats.isNew("intentions", event("x", 5))).isFalse();
        assertThat(repeats.isNew("intentions", event("x", 3))).isFalse();
        assertThat(repeats.isNew("recognitions", event("x", 4))).isTrue();
        assertThat(repeats.isNew("intentions", event("y", 0))).isTrue();
    }

    @Test
    void aHugeLengthIsRefusedBeforeAnythingIsAllocated() {
        byte[] encoded = new byte[Records.HEADER_BYTES + 6];
        Records.start(Records.fingerprint(MarkerRecord.getClassSchema()), encoded)
                .put(new byte[] {0, -2, -1, -1, -1, 7});

        assertThatThrownBy(() -> new RecordDecoder().decode(encoded))
                .isInstanceOf(MalformedRecordException.class)
                .hasMessage("it claims 1073741823 more bytes where 0 are left");
    }

    @Test
    void everyFieldIsDocumented() {
        assertThat(Records.schemas())
                .hasSizeGreaterThan(20)
                .flatMap(Schema::getFields)
                .allSatisfy(field -> assertThat(field.doc()).isNotBlank());
    }

    @Test
    void passwordsStayOutOfAConnectionsText() {
        KafkaConnection kafka = KafkaConnection.of("127.0.0.1:1")
                .with("ssl.key.password", "secret")
                .with("acks", "0");

        assertThat(kafka.toString()).doesNotContain("secret");
        assertThat(kafka.producerProperties())
                .containsEntry("ssl.key.password", "secret")
                .containsEntry("acks", "all");
        assertThat(kafka.consumerProperties()).containsEntry("ssl.key.password", "secret");
    }
}
