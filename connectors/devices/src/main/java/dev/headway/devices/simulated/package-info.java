/** The simulated rig: seeded recordings of each study's protocol, with no hardware and no person. */
@NullMarked
package dev.headway.devices.simulated;

import org.jspecify.annotations.NullMarked;
