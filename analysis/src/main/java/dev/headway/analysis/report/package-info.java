/** The report: one HTML file that needs nothing else. */
@NullMarked
package dev.headway.analysis.report;

import org.jspecify.annotations.NullMarked;
