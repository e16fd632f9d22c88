/** The commands that look into recordings: inspect and init. */
@NullMarked
package dev.headway.cli.inspect;

import org.jspecify.annotations.NullMarked;
