package dev.headway.flink.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** An array of bytes in saved state, after its length. */
public final class StateBytes {
    private StateBytes() {}

    public static void write(DataOutput out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    public static byte[] read(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes;
    }
}
