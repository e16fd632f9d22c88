package dev.headway.log;

import dev.headway.study.session.Entry;
import org.jspecify.annotations.Nullable;

/**
 * An entry with its number in the session's log.
 *
 * @param sentAtMicros when a block was due to leave the rig, in microseconds since 1970 UTC; 0 for other entries
 * @param place where Kafka has it, for readers that report rejects
 */
public record LogRecord(
        long number,
        Entry entry,
        long sentAtMicros,
        @Nullable Place place) {
    /** A record's address in Kafka. */
    public record Place(String topic, int partition, long offset) {}

    public LogRecord(long number, Entry entry, long sentAtMicros) {
        this(number, entry, sentAtMicros, null);
    }

    public LogRecord(long number, Entry entry) {
        this(number, entry, 0);
    }

    public LogRecord at(String topic, int partition, long offset) {
        return new LogRecord(number, entry, sentAtMicros, new Place(topic, partition, offset));
    }
}
