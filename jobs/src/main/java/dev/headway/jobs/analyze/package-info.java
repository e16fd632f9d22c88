/** The batch job that analyses each driver's recordings, with no broker. */
@NullMarked
package dev.headway.jobs.analyze;

import org.jspecify.annotations.NullMarked;
