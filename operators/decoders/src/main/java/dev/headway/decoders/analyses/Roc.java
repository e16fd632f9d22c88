package dev.headway.decoders.analyses;

import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.epoch.EpochAnalysis;
import dev.headway.decoders.result.RocCurve;
import dev.headway.decoders.shape.Setup;
import java.util.List;
import java.util.Map;

/** {@code roc}: the ROC of the held-out trials. */
public final class Roc implements EpochAnalysis {
    @Override
    public String name() {
        return "roc";
    }

    @Override
    public Configured configure(Setup setup, Chain chain) {
        return (validation, summary) -> List.of(RocCurve.of("roc", "ROC", Map.of("decoder", validation.heldOut())));
    }
}
