/** The {@code models} command: a driver's models, and the runs that they are trained on. */
@NullMarked
package dev.headway.cli.models;

import org.jspecify.annotations.NullMarked;
