/** Commands that measure Headway on this machine. */
@NullMarked
package dev.headway.cli.bench;

import org.jspecify.annotations.NullMarked;
