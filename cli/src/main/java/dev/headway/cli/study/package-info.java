/** The commands that help to write a study file. */
@NullMarked
package dev.headway.cli.study;

import org.jspecify.annotations.NullMarked;
