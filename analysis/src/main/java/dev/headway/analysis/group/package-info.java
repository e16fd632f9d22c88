/** Statistics and averages over drivers. */
@NullMarked
package dev.headway.analysis.group;

import org.jspecify.annotations.NullMarked;
