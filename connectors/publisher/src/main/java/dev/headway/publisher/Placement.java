package dev.headway.publisher;

/**
 * Where a session lies in Kafka.
 *
 * @param openedMillis when Kafka took record 0; 0 until it has
 */
record Placement(int partition, long openedMillis) {}
