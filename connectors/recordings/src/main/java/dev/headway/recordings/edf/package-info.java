/** EDF, EDF+, BDF and BDF+. */
@NullMarked
package dev.headway.recordings.edf;

import org.jspecify.annotations.NullMarked;
