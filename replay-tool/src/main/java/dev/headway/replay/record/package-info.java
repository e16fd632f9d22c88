/** The way out of Kafka: recording every session as it runs, exporting, and forgetting a driver. */
@NullMarked
package dev.headway.replay.record;

import org.jspecify.annotations.NullMarked;
