/** Learned features. An epoch is {@code [time][channel]}; fitted records own their arrays, which nobody may change. */
@NullMarked
package dev.headway.signal.feature;

import org.jspecify.annotations.NullMarked;
