/** The command that serves a rig. */
@NullMarked
package dev.headway.cli.rig;

import org.jspecify.annotations.NullMarked;
