/** Sends a session's events back to the simulator. */
@NullMarked
package dev.headway.devices.output;

import org.jspecify.annotations.NullMarked;
