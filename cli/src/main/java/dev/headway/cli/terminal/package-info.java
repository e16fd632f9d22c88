/** What every command shares: output, progress, logs, exit codes and Ctrl-C. */
@NullMarked
package dev.headway.cli.terminal;

import org.jspecify.annotations.NullMarked;
