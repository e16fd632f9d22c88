/** Visual recognition (Aydarkhanov and colleagues, 2021): fixations on boards as triggers, and the symbol of each road. */
@NullMarked
package dev.headway.decoders.recognition;

import org.jspecify.annotations.NullMarked;
