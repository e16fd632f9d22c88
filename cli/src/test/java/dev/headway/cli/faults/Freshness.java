package dev.headway.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.devices.simulated.Protocol;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.Micros;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import dev.headway.schemas.avro.EventRecord;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Follows the events of steering drivers, who get ten a second, as a consumer does. Events are fresh while each of
 * these drivers has one whose last sample left the rig less than a second ago.
 */
final class Freshness implements AutoCloseable {
    private static final long FRESH_MICROS = 1_000_000;
    private static final long STEADY_MICROS = 2_000_000;

    private final Map<String, Long> newestMicros = new ConcurrentHashMap<>();
    private final CompletableFuture<Void> following;
    private volatile long staleMicros = Micros.now();
    private volatile boolean closed;

    Freshness(KafkaConnection kafka, List<Driver> drivers) {
        drivers.stream()
                .filter(driver -> driver.protocol() == Protocol.STEERING)
                .forEach(driver -> newestMicros.put(driver.id(), 0L));
        TopicReader reader = TopicReader.fromEnd(kafka, List.of(Topic.INTENTIONS));
        following = CompletableFuture.runAsync(() -> follow(reader), task -> new Thread(task).start());
    }

    /** Waits until each driver has an event from samples that were sent after this call. */
    void awaitEvents() {
        long now = Micros.now();
        Child.until("events come again", () -> following.isDone() || oldestMicros() > now);
        assertThat(following).isNotDone();
    }

    /** Waits for events to stay fresh, which on a slow machine they may never do. Says how long after a fault that was. */
    String recovery(long faultMicros, Duration longestWait) throws InterruptedException {
        awaitEvents();
        long deadline = Micros.now() + longestWait.toMillis() * 1000;
        while (Micros.now() - Math.max(staleMicros, faultMicros) < STEADY_MICROS) {
            if (Micros.now() > deadline) {
                return "events come, but are not fresh after " + seconds(deadline - faultMicros);
            }
            Thread.sleep(50);
        }
        long stale = staleMicros;
        return stale < faultMicros ? "events stayed fresh" : "fresh again after " + seconds(stale - faultMicros);
    }

    @Override
    public void close() {
        closed = true;
        following.join();
    }

    private void follow(TopicReader reader) {
        try (reader;
                RecordDecoder decoder = new RecordDecoder()) {
            while (!closed) {
                reader.poll(Duration.ofMillis(50), record -> {
                    look();
                    EventRecord event = decoder.decode(record.value(), EventRecord.class);
                    newestMicros.computeIfPresent(
                            event.getDriver(), (driver, newest) -> Math.max(newest, event.getSentAtMicros()));
                });
                look();
            }
        }
    }

    private void look() {
        long now = Micros.now();
        if (now - oldestMicros() > FRESH_MICROS) {
            staleMicros = now;
        }
    }

    private long oldestMicros() {
        return Collections.min(newestMicros.values());
    }

    private static String seconds(long micros) {
        return String.format(Locale.ROOT, "%.1f s", micros / 1e6);
    }
}
