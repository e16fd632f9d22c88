/** Two-class classifiers. Rows are observations; fitted records own their arrays, which nobody may change. */
@NullMarked
package dev.headway.signal.learn;

import org.jspecify.annotations.NullMarked;
