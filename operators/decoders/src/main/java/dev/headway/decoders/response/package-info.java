/** When the driver acted: onsets of EMG and pedals after a marker. */
@NullMarked
package dev.headway.decoders.response;

import org.jspecify.annotations.NullMarked;
