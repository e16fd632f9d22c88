/** A Kafka broker and a Flink cluster inside this process, on loopback. */
@NullMarked
package dev.headway.cli.embedded;

import org.jspecify.annotations.NullMarked;
