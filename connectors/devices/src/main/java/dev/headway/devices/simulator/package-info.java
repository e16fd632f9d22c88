/** Driving simulators as sources of telemetry, markers and boards. */
@NullMarked
package dev.headway.devices.simulator;

import org.jspecify.annotations.NullMarked;
