/** The innermost loops of filters and matrix products. */
@NullMarked
package dev.headway.signal.kernel;

import org.jspecify.annotations.NullMarked;
