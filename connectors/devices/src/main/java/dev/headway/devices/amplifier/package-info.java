/** EEG amplifiers that are read over their makers' TCP protocols. */
@NullMarked
package dev.headway.devices.amplifier;

import org.jspecify.annotations.NullMarked;
