/** A study's results: what was found for each driver, and the files that it is written to. */
@NullMarked
package dev.headway.analysis;

import org.jspecify.annotations.NullMarked;
