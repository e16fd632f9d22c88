/** JMH benchmarks of the kernels on a block's path, and of the costliest step of training. */
@NullMarked
package dev.headway.benchmarks;

import org.jspecify.annotations.NullMarked;
