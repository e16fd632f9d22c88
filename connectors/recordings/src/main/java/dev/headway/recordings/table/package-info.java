/** Delimited text, as programs and spreadsheets save it. */
@NullMarked
package dev.headway.recordings.table;

import org.jspecify.annotations.NullMarked;
