/** A session at a rig: devices to Kafka, and events and the jobs' reports back. */
@NullMarked
package dev.headway.devices.live;

import org.jspecify.annotations.NullMarked;
