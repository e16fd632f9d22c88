/** The rig file, and the reading of all its sources onto one clock. */
@NullMarked
package dev.headway.devices.rig;

import org.jspecify.annotations.NullMarked;
