/** Canonical correlation and lagged ridge regression of signals {@code [time][channel]}. Records own their arrays, which nobody may change. */
@NullMarked
package dev.headway.signal.regression;

import org.jspecify.annotations.NullMarked;
