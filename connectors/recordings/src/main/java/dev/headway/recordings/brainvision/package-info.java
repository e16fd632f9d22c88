/** The BrainVision format: a header, a marker file and a data file. */
@NullMarked
package dev.headway.recordings.brainvision;

import org.jspecify.annotations.NullMarked;
