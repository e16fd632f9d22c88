package dev.headway.publisher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.log.LogCodec;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.Topic;
import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import dev.headway.study.session.SessionMode;
import dev.headway.study.session.SessionStream;
import dev.headway.study.source.Modality;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.errors.NetworkException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class DeliveryTest {
    private final MockProducer<String, byte[]> producer =
            new MockProducer<>(false, null, new StringSerializer(), new ByteArraySerializer());

    @Test
    void aRecordThatFailedIsSentAgainUntilItIsAcknowledged() {
        Delivery delivery = new Delivery("s", producer, new MemoryBacklog(new Allowance(1 << 20)), new Placement(0, 0));
        IntStream.range(0, 4).forEach(n -> delivery.append(new Pending(n, Topic.EEG, new byte[1], 0, n == 3)));
        delivery.pump();
        assertThat(producer.history()).as("nothing overtakes the opening").hasSize(1);
        producer.completeNext();
        delivery.pump();
        producer.errorNext(new NetworkException());

        long deadline = System.nanoTime() + 60 * Nanos.SECOND;
        while (!delivery.complete() && System.nanoTime() - deadline < 0) {
            producer.completeNext();
            delivery.pump();
            LockSupport.parkNanos(Nanos.MILLISECOND);
        }

        assertThat(delivery.complete()).isTrue();
        assertThat(producer.history())
                .extracting(sent -> LogCodec.number(sent.headers()))
                .containsExactly(0L, 1L, 2L, 3L, 1L);
    }

    @Test
    void theWindowWaitsBrieflyForNoJobAndLongerForARestartingOne() {
        Window window = new Window();
        window.sent(0, (int) Window.BYTES);
        assertThat(window.isOpen(0)).isFalse();
        assertThat(window.isOpen(Window.FIRST_WAIT.toNanos())).isTrue();

        window.sent(1, (int) Window.BYTES);
        window.reported(1);
        assertThat(window.isOpen(0)).isFalse();
        assertThat(window.isOpen(Window.FIRST_WAIT.toNanos())).isFalse();
        assertThat(window.isOpen(Window.RESTART_WAIT.toNanos())).isTrue();
    }

    @Test
    void aFullBacklogRaisesAnAlarmAndStaysBounded() {
        var stream = new SessionStream("amp", Modality.EEG, 100, List.of("Cz"), List.of("uV"));
        Entry.Open open =
                new Entry.Open("s", "s", "d", "", SessionMode.LIVE, "{}", List.of(stream), false, Instant.EPOCH, "");
        Allowance allowance = new Allowance(1 << 20);
        var link = new Publisher.Link(KafkaConnection.of("127.0.0.1:1"), producer, allowance);
        Publisher publisher = Publisher.start(open, link, new MemoryBacklog(allowance));
        publisher.accept(new Entry.Clock(0, 0, 0, 1e7, 0));

        IntStream.range(0, 2000)
                .forEach(i -> publisher.accept(new Entry.Block(0, i * 1000L, 1000, new float[1000], new long[0])));

        assertThat(publisher.alarms()).anyMatch(alarm -> alarm.contains("spool is full"));
        assertThat(allowance.used()).isLessThanOrEqualTo(allowance.limit());
    }
}
