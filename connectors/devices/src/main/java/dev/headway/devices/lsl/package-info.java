/** Lab Streaming Layer, through the real liblsl: streams in, and events out. */
@NullMarked
package dev.headway.devices.lsl;

import org.jspecify.annotations.NullMarked;
