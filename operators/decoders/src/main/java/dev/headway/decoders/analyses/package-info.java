/** The parts of a report that describe epochs: averages, spectra, and the anticipation study's curves. */
@NullMarked
package dev.headway.decoders.analyses;

import org.jspecify.annotations.NullMarked;
