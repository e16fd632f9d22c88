package dev.headway.schemas;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The participants who have withdrawn, as of the last {@link #refresh}. Thread-safe. */
public final class Withdrawals implements AutoCloseable {
    private final TopicReader reader;
    private final Set<String> keys = ConcurrentHashMap.newKeySet();

    /** Connects, and reads nothing yet. */
    public Withdrawals(KafkaConnection kafka) {
        reader = TopicReader.fromStart(kafka, List.of(Topic.WITHDRAWALS));
    }

    /** Reads on to the topic's present end. The key decides, so a record of any version counts. */
    public synchronized void refresh() {
        reader.readToEnd(record -> {
            if (record.key() != null && record.value() != null) {
                keys.add(record.key());
            } else if (record.key() != null) {
                keys.remove(record.key());
            }
        });
    }

    public boolean contains(String study, String driver) {
        return keys.contains(Keys.driver(study, driver));
    }

    /** Each as {@link Keys#driver} writes it. */
    public Set<String> keys() {
        return Set.copyOf(keys);
    }

    @Override
    public synchronized void close() {
        reader.close();
    }
}
