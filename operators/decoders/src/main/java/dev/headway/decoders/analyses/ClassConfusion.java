package dev.headway.decoders.analyses;

import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.chain.HeldOut;
import dev.headway.decoders.epoch.Classes;
import dev.headway.decoders.epoch.EpochAnalysis;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.shape.Setup;
import java.util.List;

/** {@code confusion}: the held-out trials by their class and by the class that their evidence favours. */
public final class ClassConfusion implements EpochAnalysis {
    @Override
    public String name() {
        return "confusion";
    }

    @Override
    public Configured configure(Setup setup, Chain chain) {
        return (validation, summary) -> {
            HeldOut scored = validation.heldOut().scored();
            int[][] counts = new int[2][2];
            for (int i = 0; i < scored.scores().length; i++) {
                counts[scored.positive()[i] ? 0 : 1][scored.scores()[i] > 0 ? 0 : 1]++;
            }
            Classes classes = validation.decoder().classes();
            return List.of(new Finding.Confusion(
                    "confusion",
                    "Trials by true and decoded class",
                    "Held-out trials, each given the class that its evidence favours, as if both were equally common.",
                    List.of(classes.label(true), classes.label(false)),
                    counts));
        };
    }
}
