/** The analyze command. */
@NullMarked
package dev.headway.cli.analyze;

import org.jspecify.annotations.NullMarked;
