package dev.headway.decoders.continuous;

import dev.headway.decoders.shape.Decoder;
import dev.headway.decoders.shape.Setup;
import dev.headway.decoders.shape.Shape;

/** {@code shape: continuous}: at a set rate, an estimate of what a channel will read some time from now. */
public final class ContinuousShape implements Shape {
    @Override
    public String name() {
        return "continuous";
    }

    @Override
    public Decoder configure(Setup setup) {
        return new ContinuousDecoder(setup);
    }
}
