/** Dense linear algebra over {@code double[rows][columns]}. Arguments are never changed unless a method says so. */
@NullMarked
package dev.headway.signal.linalg;

import org.jspecify.annotations.NullMarked;
