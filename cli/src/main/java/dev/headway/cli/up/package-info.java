/** The whole of Headway in one process. */
@NullMarked
package dev.headway.cli.up;

import org.jspecify.annotations.NullMarked;
