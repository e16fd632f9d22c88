/** What the dashboard knows of the fleet, in bounded memory and in the shapes that it serves. */
@NullMarked
package dev.headway.dashboard.state;

import org.jspecify.annotations.NullMarked;
