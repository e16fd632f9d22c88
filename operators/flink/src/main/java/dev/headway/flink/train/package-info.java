/** Training on request, beside the stream and at low priority. */
@NullMarked
package dev.headway.flink.train;

import org.jspecify.annotations.NullMarked;
