/** When the driver acted: onsets of EMG and pedals, after a marker or as markers of their own. */
@NullMarked
package dev.headway.decoders.response;

import org.jspecify.annotations.NullMarked;
