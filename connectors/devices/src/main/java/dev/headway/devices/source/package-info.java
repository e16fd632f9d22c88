/** What a device's driver implements, and what it hands its data to. */
@NullMarked
package dev.headway.devices.source;

import org.jspecify.annotations.NullMarked;
