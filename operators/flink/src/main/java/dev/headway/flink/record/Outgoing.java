package dev.headway.flink.record;

import dev.headway.flink.state.StateBytes;
import dev.headway.flink.state.VersionedSerializer;
import dev.headway.schemas.Records;
import dev.headway.schemas.Topic;
import dev.headway.study.model.StateText;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * An encoded record on its way to any topic, so that one sink serves all of a job's outputs.
 *
 * @param key empty for none
 * @param value nobody changes the array
 */
public record Outgoing(Topic topic, String key, byte[] value) {
    public static final TypeInformation<Outgoing> TYPE = new Serializer().typeInformation();

    public static Outgoing of(Topic topic, String key, SpecificRecord record) {
        return new Outgoing(topic, key, Records.encode(record));
    }

    /** The layout between operators that are not chained. */
    public static final class Serializer extends VersionedSerializer<Outgoing> {
        private static final long serialVersionUID = 1L;

        public Serializer() {
            super(Outgoing.class, 1);
        }

        @Override
        public Outgoing copy(Outgoing record) {
            return record;
        }

        @Override
        protected void write(Outgoing record, DataOutput out) throws IOException {
            out.writeUTF(record.topic.name());
            StateText.write(out, record.key);
            StateBytes.write(out, record.value);
        }

        @Override
        protected Outgoing read(int version, DataInput in) throws IOException {
            return new Outgoing(Topic.valueOf(in.readUTF()), StateText.read(in), StateBytes.read(in));
        }
    }
}
