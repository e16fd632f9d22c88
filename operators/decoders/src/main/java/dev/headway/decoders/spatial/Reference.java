package dev.headway.decoders.spatial;

import dev.headway.decoders.chain.Scalp;
import dev.headway.decoders.chain.SpatialStep;
import dev.headway.decoders.shape.Setup;
import dev.headway.signal.spatial.SpatialFilters;
import java.util.List;
import java.util.Optional;

/** {@code reference: average} or {@code recorded}. The average leaves out interpolated channels. */
public final class Reference implements SpatialStep {
    /** The average of fewer channels is mostly their own signal. */
    private static final int FEWEST_CHANNELS = 8;

    @Override
    public String name() {
        return "reference";
    }

    @Override
    public int rank() {
        return 50;
    }

    @Override
    public Optional<Fitter> configure(Setup setup, Scalp scalp) {
        if (setup.settings()
                .choice(name(), "recorded", List.of("average", "recorded"))
                .equals("recorded")) {
            return Optional.empty();
        }
        if (scalp.montage().size() < FEWEST_CHANNELS) {
            setup.note("The cap has fewer than " + FEWEST_CHANNELS
                    + " channels, so its own reference is kept in place of their average.");
            return Optional.empty();
        }
        return Optional.of((soFar, data, remarks) ->
                soFar.then(SpatialFilters.averageReference(soFar.outputs().length, soFar.badOutputs())));
    }
}
