package dev.headway.decoders.recognition;

import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.chain.Stretch;
import dev.headway.decoders.epoch.EpochAnalysis;
import dev.headway.decoders.epoch.LabelledTrials;
import dev.headway.decoders.shape.Setup;
import java.util.List;

/** {@code roads}: the symbol at each finish line, from the held-out scores of the road's boards. */
public final class RoadAnalysis implements EpochAnalysis {
    @Override
    public String name() {
        return "roads";
    }

    @Override
    public Configured configure(Setup setup, Chain chain) {
        if (!FixationTriggers.require(setup.settings(), "analyses", name())) {
            return (validation, summary) -> List.of();
        }
        RoadReplay replay = RoadReplay.read(setup);
        return (validation, summary) -> {
            LabelledTrials trials = validation.trials();
            RoadScore score = replay.score(
                    trials, validation.heldOut(), Stretch.whole(trials.data().runs()));
            summary.set(FinishLine.FINISH, score.toJson());
            return score.findings("roads", "cross-validated");
        };
    }
}
