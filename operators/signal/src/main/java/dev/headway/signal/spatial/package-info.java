/** Electrode positions, and the spatial filters that follow from them. */
@NullMarked
package dev.headway.signal.spatial;

import org.jspecify.annotations.NullMarked;
