/** Opens recordings of any format, and sorts a command's files into drivers and their runs. */
@NullMarked
package dev.headway.recordings;

import org.jspecify.annotations.NullMarked;
