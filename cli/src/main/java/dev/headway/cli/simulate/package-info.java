/** The command that writes simulated recordings. */
@NullMarked
package dev.headway.cli.simulate;

import org.jspecify.annotations.NullMarked;
