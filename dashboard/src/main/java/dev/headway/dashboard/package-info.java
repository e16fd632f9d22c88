/** The dashboard's server: its routes, their guard, and the streams that browsers follow. */
@NullMarked
package dev.headway.dashboard;

import org.jspecify.annotations.NullMarked;
