package dev.headway.decoders.epoch;

import dev.headway.decoders.shape.Decoder;
import dev.headway.decoders.shape.Setup;
import dev.headway.decoders.shape.Shape;

/** {@code shape: epoch}: one decision for each trigger, from the windows around it. */
public final class EpochShape implements Shape {
    @Override
    public String name() {
        return "epoch";
    }

    @Override
    public Decoder configure(Setup setup) {
        return new EpochDecoder(setup);
    }
}
