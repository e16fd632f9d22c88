/** The text exports of eye trackers. */
@NullMarked
package dev.headway.recordings.gaze;

import org.jspecify.annotations.NullMarked;
