/** How values are written into checkpoints and between operators, with no Kryo or Java serialization. */
@NullMarked
package dev.headway.flink.state;

import org.jspecify.annotations.NullMarked;
