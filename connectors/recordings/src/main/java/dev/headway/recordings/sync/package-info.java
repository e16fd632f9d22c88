/** Makes one recording of the files and streams of a run, on one clock. */
@NullMarked
package dev.headway.recordings.sync;

import org.jspecify.annotations.NullMarked;
