/** The threads that read Kafka for the dashboard. */
@NullMarked
package dev.headway.dashboard.feed;

import org.jspecify.annotations.NullMarked;
