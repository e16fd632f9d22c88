package dev.headway.flink.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.TypeSerializerSingleton;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.util.InstantiationUtil;
import org.jspecify.annotations.Nullable;

/**
 * Writes each value after the version of its layout, so that a later release reads an earlier one's savepoint as it is.
 * A savepoint names the subclass, so it must be public, keep its name, and have a public constructor with no arguments.
 */
public abstract class VersionedSerializer<T> extends TypeSerializerSingleton<T> {
    private static final long serialVersionUID = 1L;

    private final Class<T> type;
    private final int version;

    /** Takes the version that {@link #write} writes, from 1 to 255. */
    protected VersionedSerializer(Class<T> type, int version) {
        this.type = type;
        this.version = version;
    }

    protected abstract void write(T value, DataOutput out) throws IOException;

    /** Reads a value of this version or any earlier one. */
    protected abstract T read(int version, DataInput in) throws IOException;

    /** The type to declare for a stream of these values. */
    public final TypeInformation<T> typeInformation() {
        return new SerializedType<>(type, this);
    }

    @Override
    public final void serialize(T value, DataOutputView out) throws IOException {
        out.writeByte(version);
        write(value, out);
    }

    @Override
    public final T deserialize(DataInputView in) throws IOException {
        int written = in.readUnsignedByte();
        if (written > version) {
            throw new IOException("A %s has layout %d, and this Headway reads up to %d. Run the release that saved it."
                    .formatted(type.getSimpleName(), written, version));
        }
        return read(written, in);
    }

    @Override
    public final T deserialize(T reuse, DataInputView in) throws IOException {
        return deserialize(in);
    }

    @Override
    public final T copy(T value, T reuse) {
        return copy(value);
    }

    @Override
    public final void copy(DataInputView in, DataOutputView out) throws IOException {
        serialize(deserialize(in), out);
    }

    @Override
    public final boolean isImmutableType() {
        return false;
    }

    /** Flink allows null where values are never reused. */
    @Override
    public final @Nullable T createInstance() {
        return null;
    }

    @Override
    public final int getLength() {
        return -1;
    }

    @Override
    public final TypeSerializerSnapshot<T> snapshotConfiguration() {
        return new Snapshot<>(this);
    }

    /** Records which serializer wrote a state, and in which version. */
    public static final class Snapshot<T> implements TypeSerializerSnapshot<T> {
        private @Nullable VersionedSerializer<T> serializer;
        private int version;

        /** For Flink, which then calls {@link #readSnapshot}. */
        public Snapshot() {}

        private Snapshot(VersionedSerializer<T> serializer) {
            this.serializer = serializer;
            this.version = serializer.version;
        }

        @Override
        public int getCurrentVersion() {
            return 1;
        }

        @Override
        public void writeSnapshot(DataOutputView out) throws IOException {
            out.writeUTF(restoreSerializer().getClass().getName());
            out.writeInt(version);
        }

        @Override
        public void readSnapshot(int snapshotVersion, DataInputView in, ClassLoader loader) throws IOException {
            Class<VersionedSerializer<T>> named = InstantiationUtil.resolveClassByName(in, loader);
            serializer = InstantiationUtil.instantiate(named);
            version = in.readInt();
        }

        @Override
        public TypeSerializer<T> restoreSerializer() {
            return Objects.requireNonNull(serializer);
        }

        @Override
        public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(TypeSerializerSnapshot<T> saved) {
            return saved instanceof Snapshot<T> old
                            && old.restoreSerializer().equals(serializer)
                            && old.version <= version
                    ? TypeSerializerSchemaCompatibility.compatibleAsIs()
                    : TypeSerializerSchemaCompatibility.incompatible();
        }
    }
}
