/** The commands that take drivers from calibration to events: run and demo. */
@NullMarked
package dev.headway.cli.run;

import org.jspecify.annotations.NullMarked;
