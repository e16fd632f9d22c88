/** The Brain Imaging Data Structure: sidecars, motion and physio tables, and whole data sets. */
@NullMarked
package dev.headway.recordings.bids;

import org.jspecify.annotations.NullMarked;
