/** A session as one ordered log, and how signals are cut into it. */
@NullMarked
package dev.headway.study.session;

import org.jspecify.annotations.NullMarked;
