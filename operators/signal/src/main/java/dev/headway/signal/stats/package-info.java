/** Scores, summaries and hypothesis tests. */
@NullMarked
package dev.headway.signal.stats;

import org.jspecify.annotations.NullMarked;
