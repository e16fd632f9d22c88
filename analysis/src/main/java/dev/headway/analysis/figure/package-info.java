/** Findings drawn as SVG. */
@NullMarked
package dev.headway.analysis.figure;

import org.jspecify.annotations.NullMarked;
