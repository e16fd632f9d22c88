/** Kafka records as they pass between operators, still encoded. */
@NullMarked
package dev.headway.flink.record;

import org.jspecify.annotations.NullMarked;
