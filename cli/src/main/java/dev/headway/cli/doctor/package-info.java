/** The command that checks a cluster before a study. */
@NullMarked
package dev.headway.cli.doctor;

import org.jspecify.annotations.NullMarked;
