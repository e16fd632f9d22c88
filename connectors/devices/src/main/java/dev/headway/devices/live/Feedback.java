package dev.headway.devices.live;

import dev.headway.devices.output.EventRelay;
import dev.headway.schemas.KafkaAccessException;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.schemas.avro.QualityRecord;
import dev.headway.study.Nanos;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Reads what the decode job says of the rig's session. Events go to the outputs from this thread, with no queue. */
final class Feedback implements AutoCloseable {
    private static final List<Topic> TOPICS = List.of(Topic.INTENTIONS, Topic.RECOGNITIONS, Topic.QUALITY);
    private static final Duration POLL = Duration.ofMillis(100);
    /** Reading starts this far back, so that a rig whose wall clock is ahead of Kafka's misses nothing. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

    private final KafkaConnection kafka;
    private final EventRelay relay;
    private final EventRelay.SessionClock clock;
    private final Instant since = Instant.now().minus(CLOCK_SKEW);
    private final Queue<QualityRecord> reports = new ConcurrentLinkedQueue<>();
    private final Thread thread = new Thread(this::run, "headway-feedback");
    private String session = "";
    private volatile boolean closed;
    private volatile @Nullable String trouble;

    Feedback(KafkaConnection kafka, EventRelay relay, EventRelay.SessionClock clock) {
        this.kafka = kafka;
        this.relay = relay;
        this.clock = clock;
        thread.setDaemon(true);
        thread.start();
    }

    /** Call it before the clock changes to the new session's, on which the old one's events would look fresh. */
    synchronized void follow(String next) {
        session = next;
        reports.clear();
    }

    @Nullable
    QualityRecord nextReport() {
        return reports.poll();
    }

    Optional<String> alarm() {
        return Optional.ofNullable(trouble).map(why -> "No events can reach the simulator. " + why);
    }

    private void run() {
        while (!closed) {
            try (RecordDecoder decoder = new RecordDecoder(kafka);
                    TopicReader reader = TopicReader.since(kafka, TOPICS, since)) {
                trouble = null;
                while (!closed) {
                    reader.poll(POLL, record -> take(record, decoder));
                }
            } catch (RuntimeException e) {
                trouble = (e instanceof KafkaAccessException known ? known : kafka.failure(e)).getMessage();
                LockSupport.parkNanos(Nanos.SECOND);
            }
        }
    }

    private synchronized void take(ConsumerRecord<String, byte[]> record, RecordDecoder decoder) {
        if (!session.equals(record.key())) {
            return;
        }
        if (record.topic().equals(Topic.QUALITY.topicName())) {
            decoder.decodeIf(record.value(), QualityRecord.class).ifPresent(reports::add);
        } else {
            decoder.decodeIf(record.value(), EventRecord.class)
                    .ifPresent(event -> relay.accept(record.topic(), event, clock));
        }
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
