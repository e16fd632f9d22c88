/** A session's log on Kafka: its records, their order, and reading it back. */
@NullMarked
package dev.headway.log;

import org.jspecify.annotations.NullMarked;
