/** Turns the time stamps that files hold into clocks without jitter. */
@NullMarked
package dev.headway.recordings.stamps;

import org.jspecify.annotations.NullMarked;
