/** Publishes sessions: numbering, resending, the spool, flow control and commands. */
@NullMarked
package dev.headway.publisher;

import org.jspecify.annotations.NullMarked;
