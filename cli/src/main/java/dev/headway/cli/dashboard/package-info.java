/** The command that serves the dashboard on its own. */
@NullMarked
package dev.headway.cli.dashboard;

import org.jspecify.annotations.NullMarked;
