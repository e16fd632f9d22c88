package dev.headway.decoders.analyses;

import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.chain.Cleaning;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.epoch.Classes;
import dev.headway.decoders.epoch.EpochAnalysis;
import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.result.ClassAverages;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.shape.Setup;
import dev.headway.study.settings.Range;
import java.util.ArrayList;
import java.util.List;

/** {@code waveforms}: class averages at {@code site} over {@code plotWindow}, and scalp maps of their difference. */
public final class Waveforms implements EpochAnalysis {
    private static final double SURROUND_SECONDS = 0.2;

    @Override
    public String name() {
        return "waveforms";
    }

    @Override
    public Configured configure(Setup setup, Chain chain) {
        Range window = setup.window();
        Range plot = setup.settings()
                .range(
                        "plotWindow",
                        new Range(Math.min(0, window.from()) - SURROUND_SECONDS, window.to() + SURROUND_SECONDS),
                        -30,
                        30);
        String site = setup.settings().text("site").orElse("Cz");
        return (validation, summary) -> chain.cleaning()
                .map(Cleaning::scalp)
                .map(scalp -> {
                    Classes classes = validation.decoder().classes();
                    ClassAverages averages = new ClassAverages(
                            new Span(scalp.lane(), plot.from(), plot.to()),
                            scalp,
                            validation.map(),
                            site,
                            List.of(classes.label(true), classes.label(false)),
                            Math.min(0, window.from()));
                    TrainingSet data = validation.scored();
                    for (int i = 0; i < data.trials().size(); i++) {
                        averages.add(
                                classes.label(data.positive()[i]), data.trials().get(i));
                    }
                    List<Finding> findings = new ArrayList<>(List.of(
                            averages.waveforms("waveforms", "Waveforms by class", "Time from the trigger (s)")));
                    averages.differenceMaps("difference-maps", "Class difference on the scalp", window)
                            .ifPresent(findings::add);
                    return findings;
                })
                .orElse(List.of());
    }
}
