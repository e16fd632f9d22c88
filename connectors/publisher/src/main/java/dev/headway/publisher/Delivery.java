package dev.headway.publisher;

import dev.headway.log.LogCodec;
import dev.headway.schemas.Topic;
import dev.headway.schemas.avro.PartitionSpan;
import dev.headway.study.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Moves one session's backlog to Kafka, and resends until each record is acknowledged. It never waits. Not thread-safe. */
final class Delivery {
    private static final long MOST_IN_FLIGHT_BYTES = 4L << 20;
    private static final long RETRY_NANOS = 100 * Nanos.MILLISECOND;
    private static final long STALL_NANOS = 3 * Nanos.SECOND;

    private static final class Flight {
        final Pending record;
        /** Null while the record is still to be sent. */
        @Nullable
        Future<RecordMetadata> answer;

        Flight(Pending record) {
            this.record = record;
        }
    }

    private final String session;
    private final Producer<String, byte[]> producer;
    private final Backlog backlog;
    private final Window window = new Window();
    private final Deque<Flight> flights = new ArrayDeque<>();
    private final Map<Topic, PartitionSpan> spans = new EnumMap<>(Topic.class);
    private @Nullable Placement placement;
    private @Nullable Throwable refusal;
    private long unsentBytes;
    private long inFlightBytes;
    private boolean resending;
    private long retryAtNanos = System.nanoTime();
    private long movedNanos = System.nanoTime();
    private long syncedNanos = System.nanoTime();
    private boolean complete;

    Delivery(String session, Producer<String, byte[]> producer, Backlog backlog, @Nullable Placement placement) {
        this.session = session;
        this.producer = producer;
        this.backlog = backlog;
        this.placement = placement;
    }

    void append(Pending record) {
        backlog.append(record);
        unsentBytes += record.value().length;
    }

    Window window() {
        return window;
    }

    long unsentBytes() {
        return Math.max(0, unsentBytes);
    }

    /** Whether Kafka has acknowledged everything up to the close. */
    boolean complete() {
        return complete;
    }

    Placement placement() {
        return Objects.requireNonNull(placement);
    }

    /** Where the acknowledged records lie. */
    List<PartitionSpan> spans() {
        return List.copyOf(spans.values());
    }

    /** Whether records have waited for Kafka for some seconds. */
    boolean stalled() {
        return System.nanoTime() - movedNanos > STALL_NANOS;
    }

    /** Kafka's last answer, if it is one that trying again is unlikely to change, such as missing rights. */
    Optional<Throwable> refusal() {
        return Optional.ofNullable(refusal);
    }

    /** Notes the acknowledgements that have come, and sends what may be sent. */
    void pump() {
        long now = System.nanoTime();
        collect(now);
        if (now - retryAtNanos >= 0 && placed(now) && resend(now)) {
            sendNew(now);
        }
        if (stalled()) {
            window.excuse();
        }
    }

    /** Flushes the spool about once a second while it is the only copy. */
    void syncIfBehind() {
        long now = System.nanoTime();
        if ((stalled() || unsentBytes > 0) && now - syncedNanos > Nanos.SECOND) {
            syncedNanos = now;
            backlog.sync();
        }
    }

    private void collect(long now) {
        while (!flights.isEmpty()) {
            Flight first = flights.getFirst();
            RecordMetadata stored = first.answer != null && first.answer.isDone() ? outcome(first, now) : null;
            if (stored == null) {
                return;
            }
            acknowledge(flights.removeFirst().record, stored);
            movedNanos = now;
        }
        if (placement != null) {
            movedNanos = now;
        }
    }

    private void acknowledge(Pending record, RecordMetadata stored) {
        refusal = null;
        inFlightBytes -= record.value().length;
        PartitionSpan span = spans.computeIfAbsent(
                record.topic(), topic -> new PartitionSpan(topic.topicName(), stored.partition(), Long.MAX_VALUE, 0L));
        // Kafka gives no offset for a record that it recognises as a repeat of one long acknowledged.
        span.setFromOffset(Math.min(span.getFromOffset(), Math.max(0, stored.offset())));
        span.setToOffset(Math.max(span.getToOffset(), stored.hasOffset() ? stored.offset() + 1 : Long.MAX_VALUE));
        if (record.number() == 0 && placement().openedMillis() == 0) {
            place(new Placement(stored.partition(), Math.max(1, stored.timestamp())));
        }
        backlog.acknowledged(record.number());
        complete |= record.last();
    }

    private boolean resend(long now) {
        if (resending) {
            for (Flight flight : flights) {
                if (flight.answer != null && flight.answer.isDone()) {
                    outcome(flight, now);
                }
                if (flight.answer == null && !send(flight, now)) {
                    return false;
                }
            }
            resending = false;
        }
        return true;
    }

    /** Nothing follows record 0 until Kafka has it, so that no reader meets a session without its opening. */
    private void sendNew(long now) {
        while ((flights.isEmpty() || placement().openedMillis() != 0)
                && inFlightBytes < MOST_IN_FLIGHT_BYTES
                && window.isOpen(now)) {
            Pending record = backlog.take();
            if (record == null) {
                unsentBytes = 0;
                return;
            }
            Flight flight = new Flight(record);
            flights.addLast(flight);
            unsentBytes -= record.value().length;
            inFlightBytes += record.value().length;
            window.sent(record.number(), record.value().length);
            if (!send(flight, now)) {
                return;
            }
        }
    }

    private boolean send(Flight flight, long now) {
        Pending record = flight.record;
        try {
            flight.answer = producer.send(LogCodec.message(
                    record.topic(), placement().partition(), session, record.number(), record.value()));
        } catch (KafkaException e) {
            fail(flight, e, now);
            return false;
        }
        return !flight.answer.isDone() || outcome(flight, now) != null;
    }

    private @Nullable RecordMetadata outcome(Flight flight, long now) {
        try {
            return Objects.requireNonNull(flight.answer).get();
        } catch (ExecutionException e) {
            fail(flight, Objects.requireNonNullElse(e.getCause(), e), now);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return null;
    }

    private void fail(Flight flight, Throwable cause, long now) {
        flight.answer = null;
        resending = true;
        retryLater(cause, now, RETRY_NANOS);
    }

    private void retryLater(Throwable cause, long now, long waitNanos) {
        retryAtNanos = now + waitNanos;
        if (!(cause instanceof RetriableException)) {
            refusal = cause;
        }
    }

    /** Picks a partition that every topic has. Each is asked before giving up, so that one request fetches them all. */
    private boolean placed(long now) {
        if (placement != null) {
            return true;
        }
        int partitions = Integer.MAX_VALUE;
        for (Topic topic : Topic.SESSION_LOG) {
            try {
                partitions = Math.min(
                        partitions, producer.partitionsFor(topic.topicName()).size());
            } catch (KafkaException e) {
                partitions = 0;
                retryLater(e, now, RETRY_NANOS / 10);
            }
        }
        if (partitions > 0) {
            place(new Placement(Utils.toPositive(Utils.murmur2(Utils.utf8(session))) % partitions, 0));
        }
        return partitions > 0;
    }

    private void place(Placement next) {
        placement = next;
        backlog.place(next);
    }
}
