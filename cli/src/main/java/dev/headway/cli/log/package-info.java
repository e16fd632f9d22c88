/** The commands that put sessions into Kafka and take them out. */
@NullMarked
package dev.headway.cli.log;

import org.jspecify.annotations.NullMarked;
