/** Plays recordings as sessions. */
@NullMarked
package dev.headway.replay;

import org.jspecify.annotations.NullMarked;
