/** EEGLAB data sets. */
@NullMarked
package dev.headway.recordings.eeglab;

import org.jspecify.annotations.NullMarked;
