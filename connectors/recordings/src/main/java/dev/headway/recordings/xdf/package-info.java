/** XDF, the format of Lab Streaming Layer recordings and of Headway's own. */
@NullMarked
package dev.headway.recordings.xdf;

import org.jspecify.annotations.NullMarked;
