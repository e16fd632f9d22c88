/** Fourier transforms, spectra and envelopes of finite stretches of signal. */
@NullMarked
package dev.headway.signal.spectrum;

import org.jspecify.annotations.NullMarked;
