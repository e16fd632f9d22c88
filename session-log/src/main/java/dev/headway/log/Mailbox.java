package dev.headway.log;

import dev.headway.schemas.RecordDecoder;
import dev.headway.study.session.Entry;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * Releases one session's records in the order of their numbers, however they arrive, and each only once. Records that
 * come early wait, up to a cap in bytes. Not thread-safe.
 */
public final class Mailbox {
    /** Several times what a publisher may have sent beyond the actor's position. */
    public static final long DEFAULT_CAP_BYTES = 64L << 20;

    private static final int STATE_VERSION = 1;
    private static final int RECORD_OVERHEAD_BYTES = 64;

    /** What became of an offered record. */
    public enum Outcome {
        /** It was released, or it waits for an earlier one. */
        TAKEN,
        /** Its number has been seen. */
        REPEAT,
        /** It would have had to wait, and there is no room. The mailbox is unchanged. */
        OVERFLOW
    }

    private final long capBytes;
    private final TreeMap<Long, LogRecord> waiting = new TreeMap<>();
    private long position;
    private long waitingBytes;

    public Mailbox(long capBytes) {
        this(capBytes, 0);
    }

    /** Starts in the middle of a log: every number below {@code position} counts as seen. */
    public Mailbox(long capBytes, long position) {
        this.capBytes = capBytes;
        this.position = position;
    }

    /** Takes a record, and hands over every one that is now next. {@link #position} is past each as it is handed over. */
    public Outcome offer(LogRecord record, Consumer<LogRecord> out) {
        if (record.number() != position) {
            return hold(record);
        }
        position++;
        out.accept(record);
        while (!waiting.isEmpty() && waiting.firstKey() == position) {
            LogRecord next = waiting.pollFirstEntry().getValue();
            waitingBytes -= bytes(next.entry());
            position++;
            out.accept(next);
        }
        return Outcome.TAKEN;
    }

    /** The number of the next record to be released. */
    public long position() {
        return position;
    }

    public int waitingRecords() {
        return waiting.size();
    }

    public long waitingBytes() {
        return waitingBytes;
    }

    /** Returns about how much memory an entry takes. */
    public static long bytes(Entry entry) {
        long payload = 0;
        if (entry instanceof Entry.Block block) {
            payload = (long) block.values().length * Float.BYTES + (long) block.nanos().length * Long.BYTES;
        } else if (entry instanceof Entry.Skipped skipped) {
            payload = skipped.reason().length();
        } else if (!(entry instanceof Entry.Clock)) {
            payload = LogCodec.encode(entry, 0).length;
        }
        return RECORD_OVERHEAD_BYTES + payload;
    }

    /** Returns a mailbox that changes independently of this one. Entries never change, so they are shared. */
    public Mailbox copy() {
        Mailbox copy = new Mailbox(capBytes, position);
        copy.waiting.putAll(waiting);
        copy.waitingBytes = waitingBytes;
        return copy;
    }

    /** Writes the state, with the schemas that its records are in, so that any later version can read it. */
    public void write(DataOutput out) throws IOException {
        out.writeByte(STATE_VERSION);
        out.writeLong(capBytes);
        out.writeLong(position);
        List<Schema> schemas = waiting.isEmpty() ? List.of() : LogCodec.SCHEMAS;
        out.writeInt(schemas.size());
        for (Schema schema : schemas) {
            out.writeUTF(SchemaNormalization.toParsingForm(schema));
        }
        out.writeInt(waiting.size());
        for (LogRecord record : waiting.values()) {
            out.writeLong(record.number());
            out.writeBoolean(record.entry() instanceof Entry.Skipped);
            byte[] bytes = record.entry() instanceof Entry.Skipped skipped
                    ? skipped.reason().getBytes(StandardCharsets.UTF_8)
                    : LogCodec.encode(record.entry(), record.sentAtMicros());
            out.writeInt(bytes.length);
            out.write(bytes);
            LogRecord.Place place = record.place();
            out.writeBoolean(place != null);
            if (place != null) {
                out.writeUTF(place.topic());
                out.writeInt(place.partition());
                out.writeLong(place.offset());
            }
        }
    }

    public static Mailbox read(DataInput in) throws IOException {
        int version = in.readByte();
        if (version != STATE_VERSION) {
            throw new IOException(
                    "The mailbox's state has version %d, and this Headway reads version %d. Use a newer one."
                            .formatted(version, STATE_VERSION));
        }
        Mailbox mailbox = new Mailbox(in.readLong(), in.readLong());
        try (RecordDecoder decoder = new RecordDecoder()) {
            for (int left = in.readInt(); left > 0; left--) {
                decoder.learn(in.readUTF());
            }
            for (int left = in.readInt(); left > 0; left--) {
                long number = in.readLong();
                boolean skipped = in.readBoolean();
                byte[] bytes = new byte[in.readInt()];
                in.readFully(bytes);
                LogRecord record = skipped
                        ? new LogRecord(number, new Entry.Skipped(new String(bytes, StandardCharsets.UTF_8)))
                        : LogCodec.decode(number, bytes, decoder);
                mailbox.waiting.put(
                        number, in.readBoolean() ? record.at(in.readUTF(), in.readInt(), in.readLong()) : record);
                mailbox.waitingBytes += bytes(record.entry());
            }
        }
        return mailbox;
    }

    private Outcome hold(LogRecord record) {
        if (record.number() < position || waiting.containsKey(record.number())) {
            return Outcome.REPEAT;
        }
        long bytes = bytes(record.entry());
        if (waitingBytes + bytes > capBytes) {
            return Outcome.OVERFLOW;
        }
        waiting.put(record.number(), record);
        waitingBytes += bytes;
        return Outcome.TAKEN;
    }
}
