/** The fleet job: figures for each rig and study, in windows of arrival time. */
@NullMarked
package dev.headway.jobs.fleet;

import org.jspecify.annotations.NullMarked;
