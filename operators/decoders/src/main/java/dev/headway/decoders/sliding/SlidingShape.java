package dev.headway.decoders.sliding;

import dev.headway.decoders.shape.Decoder;
import dev.headway.decoders.shape.Setup;
import dev.headway.decoders.shape.Shape;

/** {@code shape: sliding}: scores the latest window at every step, within a budget of false alarms. */
public final class SlidingShape implements Shape {
    @Override
    public String name() {
        return "sliding";
    }

    @Override
    public Decoder configure(Setup setup) {
        return new SlidingDecoder(setup);
    }
}
