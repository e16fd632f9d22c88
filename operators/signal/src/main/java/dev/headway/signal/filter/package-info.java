/** Filters in time: their design, their causal and non-causal forms, and resampling. */
@NullMarked
package dev.headway.signal.filter;

import org.jspecify.annotations.NullMarked;
