/** Finds fixations in gaze. Positions are in pixels, times in nanoseconds on the caller's clock, and a lost sample is NaN. */
@NullMarked
package dev.headway.signal.gaze;

import org.jspecify.annotations.NullMarked;
