/** Signals as a file, a device or the simulated rig gives them, before a study names their modalities. */
@NullMarked
package dev.headway.study.source;

import org.jspecify.annotations.NullMarked;
