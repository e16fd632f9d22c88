package dev.headway.flink.actor;

import dev.headway.flink.state.VersionedSerializer;
import dev.headway.schemas.Keys;
import dev.headway.schemas.avro.ProgressCode;
import dev.headway.study.model.StateText;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.BooleanSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;

/** The actor's states. Savepoints hold their names and their serializers' names, so those never change. */
public final class ActorState {
    private ActorState() {}

    /** The drivers who have withdrawn, by {@link Keys#driver}. */
    static MapStateDescriptor<String, Boolean> withdrawn() {
        return new MapStateDescriptor<>("withdrawn", StringSerializer.INSTANCE, BooleanSerializer.INSTANCE);
    }

    static ValueStateDescriptor<Session> session() {
        return new ValueStateDescriptor<>("session", new SessionSerializer());
    }

    static ValueStateDescriptor<Tombstone> tombstone() {
        return new ValueStateDescriptor<>("tombstone", new TombstoneSerializer());
    }

    /** Copies deeply, since a snapshot is written while the session goes on. */
    public static final class SessionSerializer extends VersionedSerializer<Session> {
        private static final long serialVersionUID = 1L;

        public SessionSerializer() {
            super(Session.class, 1);
        }

        @Override
        public Session copy(Session session) {
            return session.copy();
        }

        @Override
        protected void write(Session session, DataOutput out) throws IOException {
            session.write(out);
        }

        @Override
        protected Session read(int version, DataInput in) throws IOException {
            return Session.read(in);
        }
    }

    /** The layout of what an ended session leaves. */
    public static final class TombstoneSerializer extends VersionedSerializer<Tombstone> {
        private static final long serialVersionUID = 1L;

        public TombstoneSerializer() {
            super(Tombstone.class, 1);
        }

        @Override
        public Tombstone copy(Tombstone tombstone) {
            return tombstone;
        }

        @Override
        protected void write(Tombstone tombstone, DataOutput out) throws IOException {
            out.writeUTF(tombstone.state().name());
            out.writeLong(tombstone.position());
            out.writeLong(tombstone.events());
            StateText.write(out, tombstone.reason());
            out.writeLong(tombstone.endedMillis());
        }

        @Override
        protected Tombstone read(int version, DataInput in) throws IOException {
            return new Tombstone(
                    ProgressCode.valueOf(in.readUTF()),
                    in.readLong(),
                    in.readLong(),
                    StateText.read(in),
                    in.readLong());
        }
    }
}
