/** Puts a device's samples on the rig's clock, free of jitter. */
@NullMarked
package dev.headway.devices.clock;

import org.jspecify.annotations.NullMarked;
