package dev.headway.schemas;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;

/** Writes single records, each after its schema, and waits until Kafka has them. Thread-safe. */
public final class RecordWriter implements AutoCloseable {
    private final KafkaConnection kafka;
    private final Producer<String, byte[]> producer;
    private final Set<Schema> published = ConcurrentHashMap.newKeySet();

    public RecordWriter(KafkaConnection kafka) {
        String patience = Long.toString(kafka.patience().toMillis());
        this.kafka = kafka;
        this.producer = kafka.with("linger.ms", "0")
                .with("request.timeout.ms", patience)
                .with("delivery.timeout.ms", patience)
                .producer();
    }

    /** Puts on {@code schemas} those of the schemas that this writer has not yet put there. */
    public void publishSchemas(Collection<Schema> schemas) {
        List<Future<RecordMetadata>> answers = new ArrayList<>();
        for (Schema schema : schemas) {
            if (!published.contains(schema)) {
                Future<RecordMetadata> answer = send(Records.announcement(schema));
                if (answer.isDone()) {
                    kafka.await(answer);
                }
                answers.add(answer);
            }
        }
        answers.forEach(kafka::await);
        published.addAll(schemas);
    }

    public void write(Topic topic, String key, SpecificRecord record) {
        publishSchemas(List.of(record.getSchema()));
        kafka.await(send(new ProducerRecord<>(topic.topicName(), key, Records.encode(record))));
    }

    /** Removes a key from a compacted topic. */
    public void delete(Topic topic, String key) {
        kafka.await(send(new ProducerRecord<>(topic.topicName(), key, null)));
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private Future<RecordMetadata> send(ProducerRecord<String, byte[]> record) {
        try {
            return producer.send(record);
        } catch (KafkaException e) {
            throw kafka.failure(e);
        }
    }
}
