/** The Flink topologies, and what they share: settings, sources and sinks. */
@NullMarked
package dev.headway.jobs;

import org.jspecify.annotations.NullMarked;
