package dev.headway.cli.bench;

import dev.headway.schemas.EventRepeats;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.Micros;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.schemas.avro.KindCode;
import java.time.Duration;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A consumer of the event topics that notes, for each event, when its block was due and how long it took. */
final class Arrivals implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);

    private final String study;
    private final TopicReader reader;
    private final RecordDecoder decoder = new RecordDecoder();
    private final EventRepeats repeats = new EventRepeats();
    private final FutureTask<?> reading = new FutureTask<>(this::read, null);
    private final LongStream.Builder dueMicros = LongStream.builder();
    private final LongStream.Builder tookMicros = LongStream.builder();
    private final AtomicLong count = new AtomicLong();
    private final SortedMap<String, Long> outputs = new TreeMap<>();
    private volatile boolean closed;

    /**
     * All events that came.
     *
     * @param outputs how many of them, abstentions apart, each decoder gave
     */
    record Timings(long[] dueMicros, long[] tookMicros, SortedMap<String, Long> outputs) {
        /** The latencies of the events whose blocks were due in {@code [fromMicros, toMicros)}. */
        double[] millis(long fromMicros, long toMicros) {
            return IntStream.range(0, dueMicros.length)
                    .filter(i -> dueMicros[i] >= fromMicros && dueMicros[i] < toMicros)
                    .mapToDouble(i -> tookMicros[i] / 1000.0)
                    .toArray();
        }
    }

    Arrivals(KafkaConnection kafka, String study) {
        this.study = study;
        reader = TopicReader.fromEnd(kafka, Topic.EVENTS);
        new Thread(reading, "headway-bench-consumer").start();
    }

    /** How many different events have come. */
    long count() {
        return count.get();
    }

    /** Stops reading. */
    Timings finish() throws InterruptedException, ExecutionException {
        close();
        reading.get();
        return new Timings(dueMicros.build().toArray(), tookMicros.build().toArray(), outputs);
    }

    @Override
    public void close() {
        closed = true;
    }

    private void read() {
        try (TopicReader events = reader) {
            while (!closed) {
                events.poll(POLL, record -> note(record.topic(), decoder.decode(record.value(), EventRecord.class)));
            }
        }
    }

    private void note(String topic, EventRecord event) {
        if (event.getStudy().equals(study) && repeats.isNew(topic, event)) {
            dueMicros.add(event.getSentAtMicros());
            tookMicros.add(Micros.now() - event.getSentAtMicros());
            outputs.merge(event.getDecoderName(), event.getKind() == KindCode.ABSTENTION ? 0L : 1L, Long::sum);
            count.incrementAndGet();
        }
    }
}
