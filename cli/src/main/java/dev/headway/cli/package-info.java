/** The headway command: its entry point and the list of its subcommands. */
@NullMarked
package dev.headway.cli;

import org.jspecify.annotations.NullMarked;
