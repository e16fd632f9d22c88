/** Finds how two devices' clocks relate, from moments that both have recorded. */
@NullMarked
package dev.headway.study.sync;

import org.jspecify.annotations.NullMarked;
