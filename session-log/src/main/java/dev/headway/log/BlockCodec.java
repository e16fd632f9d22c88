package dev.headway.log;

import dev.headway.schemas.Records;
import dev.headway.schemas.avro.SignalBlock;
import dev.headway.study.session.Entry;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Writes and reads this version's {@link SignalBlock} with one copy of the samples, since nearly every record is one. */
final class BlockCodec {
    static final long FINGERPRINT = Records.fingerprint(SignalBlock.getClassSchema());

    private static final long[] NO_TIMES = new long[0];

    private BlockCodec() {}

    static byte[] encode(Entry.Block block, long sentAtMicros) {
        int valueBytes = block.values().length * Float.BYTES;
        long[] nanos = block.nanos();
        int size =
                size(block.stream()) + size(block.firstIndex()) + size(block.count()) + size(valueBytes) + valueBytes;
        size += (nanos.length > 0 ? size(nanos.length) : 0) + 1 + size(sentAtMicros);
        for (long time : nanos) {
            size += size(time);
        }
        byte[] encoded = new byte[Records.HEADER_BYTES + size];
        ByteBuffer out = Records.start(FINGERPRINT, encoded);
        put(out, block.stream());
        put(out, block.firstIndex());
        put(out, block.count());
        put(out, valueBytes);
        out.asFloatBuffer().put(block.values());
        out.position(out.position() + valueBytes);
        if (nanos.length > 0) {
            put(out, nanos.length);
            for (long time : nanos) {
                put(out, time);
            }
        }
        put(out, 0);
        put(out, sentAtMicros);
        return encoded;
    }

    /** Returns null for anything unusual, which Avro's own reader then reads or refuses. */
    static @Nullable LogRecord decode(long number, byte[] encoded) {
        ByteBuffer in = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN).position(Records.HEADER_BYTES);
        try {
            int stream = Math.toIntExact(get(in));
            long firstIndex = get(in);
            int count = Math.toIntExact(get(in));
            long valueBytes = get(in);
            if (valueBytes < 0 || valueBytes > in.remaining() || valueBytes % Float.BYTES != 0) {
                return null;
            }
            float[] values = new float[(int) valueBytes / Float.BYTES];
            in.asFloatBuffer().get(values);
            in.position(in.position() + (int) valueBytes);
            long times = get(in);
            if (times < 0 || times > in.remaining()) {
                return null;
            }
            long[] nanos = times == 0 ? NO_TIMES : new long[(int) times];
            for (int i = 0; i < nanos.length; i++) {
                nanos[i] = get(in);
            }
            if (times > 0 && get(in) != 0) {
                return null;
            }
            long sentAtMicros = get(in);
            Entry.Block block = new Entry.Block(stream, firstIndex, count, values, nanos);
            return in.hasRemaining() ? null : new LogRecord(number, block, sentAtMicros);
        } catch (BufferUnderflowException | ArithmeticException e) {
            return null;
        }
    }

    private static int size(long value) {
        return (Long.SIZE + 6 - Long.numberOfLeadingZeros(zigzag(value) | 1)) / 7;
    }

    private static long zigzag(long value) {
        return (value << 1) ^ (value >> 63);
    }

    private static void put(ByteBuffer out, long value) {
        long rest = zigzag(value);
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            out.put((byte) (rest | 0x80));
        }
        out.put((byte) rest);
    }

    private static long get(ByteBuffer in) {
        long zigzag = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = in.get();
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
        throw new ArithmeticException("more than 64 bits");
    }
}
