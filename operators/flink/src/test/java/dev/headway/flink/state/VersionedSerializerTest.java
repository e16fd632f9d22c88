package dev.headway.flink.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headway.flink.record.Outgoing;
import dev.headway.schemas.Topic;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionedSerializerTest {
    private final Outgoing.Serializer serializer = new Outgoing.Serializer();

    @Test
    void aValueFromALaterReleaseIsRefusedWithTheRemedy() throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(64);
        serializer.serialize(new Outgoing(Topic.REJECTS, "k", new byte[] {7}), out);
        byte[] bytes = out.getCopyOfBuffer();
        assertThat(serializer.deserialize(new DataInputDeserializer(bytes)).value())
                .containsExactly(7);

        bytes[0]++;

        assertThatThrownBy(() -> serializer.deserialize(new DataInputDeserializer(bytes)))
                .hasMessageContaining("Run the release that saved it");
    }

    @ParameterizedTest
    @CsvSource({"-1, true", "0, true", "1, false"})
    void stateOfThisOrAnEarlierVersionIsCompatible(int versionsAhead, boolean compatible) throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(64);
        TypeSerializerSnapshot.writeVersionedSnapshot(out, serializer.snapshotConfiguration());
        byte[] bytes = out.getCopyOfBuffer();
        bytes[bytes.length - 1] += (byte) versionsAhead;

        TypeSerializerSnapshot<Outgoing> saved = TypeSerializerSnapshot.readVersionedSnapshot(
                new DataInputDeserializer(bytes), getClass().getClassLoader());

        assertThat(serializer
                        .snapshotConfiguration()
                        .resolveSchemaCompatibility(saved)
                        .isCompatibleAsIs())
                .isEqualTo(compatible);
    }
}
