/** How a command finds its Kafka cluster. */
@NullMarked
package dev.headway.cli.kafka;

import org.jspecify.annotations.NullMarked;
