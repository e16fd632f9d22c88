package dev.headway.publisher;

import dev.headway.schemas.KafkaConnection;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.Producer;

/** What the publishers of one process share. While it is {@code crowded}, entries wait for its next tick. */
record Link(KafkaConnection kafka, Producer<String, byte[]> producer, Allowance allowance, BooleanSupplier crowded) {}
