package dev.headway.decoders.analyses;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.chain.Fold;
import dev.headway.decoders.chain.HeldOut;
import dev.headway.decoders.chain.Remarks;
import dev.headway.decoders.chain.Scalp;
import dev.headway.decoders.chain.SpatialMap;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.epoch.EpochAnalysis;
import dev.headway.decoders.frontend.Run;
import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.result.ClassAverages;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.result.Json;
import dev.headway.decoders.shape.Setup;
import dev.headway.study.MarkerCodes;
import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * {@code trial-types}: the decoder fitted and tested apart for each kind of countdown, such as Brake and Drive. {@code
 * trialTypes} lists the markers of the final cue, and a trial is of the kind that comes next.
 */
public final class TrialTypes implements EpochAnalysis {
    private static final double COUNTDOWN_SECONDS = 4.5;
    private static final int FEWEST = 6;
    private static final int FOLDS = 4;

    @Override
    public String name() {
        return "trial-types";
    }

    @Override
    public Configured configure(Setup setup, Chain chain) {
        List<String> types = setup.settings().texts("trialTypes");
        String site = setup.settings().text("site").orElse("Cz");
        MarkerCodes codes = setup.study().markers();
        double cueSeconds = setup.window().to();
        return (validation, summary) -> {
            TrainingSet all = validation.scored();
            List<String> typeOfTrial = all.trials().stream()
                    .map(trial -> typeOf(trial, all.runs().get(trial.run()), types, codes))
                    .toList();
            Map<String, TrainingSet> byType = new LinkedHashMap<>();
            types.forEach(type -> byType.put(
                    type,
                    all.select(IntStream.range(0, typeOfTrial.size())
                            .filter(i -> typeOfTrial.get(i).equals(type))
                            .toArray())));
            if (byType.isEmpty() || byType.values().stream().anyMatch(data -> data.rarest() < FEWEST)) {
                return List.of();
            }
            List<Finding> findings = new ArrayList<>(List.of(scores(byType, chain, summary)));
            chain.cleaning()
                    .ifPresent(cleaning ->
                            findings.add(countdowns(byType, cleaning.scalp(), validation.map(), site, cueSeconds)));
            return findings;
        };
    }

    private static String typeOf(Trial trial, Run run, List<String> types, MarkerCodes codes) {
        return run.markers().stream()
                .filter(marker -> marker.nanos() >= trial.nanos()
                        && marker.nanos() <= trial.nanos() + Nanos.of(COUNTDOWN_SECONDS))
                .flatMap(marker -> types.stream().filter(type -> codes.matches(type, marker.label())))
                .findFirst()
                .orElse("");
    }

    private static Finding scores(Map<String, TrainingSet> byType, Chain chain, ObjectNode summary) {
        double[] auc = byType.values().stream()
                .mapToDouble(data -> HeldOut.crossValidate(
                                data,
                                Fold.split(data, Math.min(FOLDS, data.rarest() / 2), chain.marginSeconds()),
                                training -> chain.load(chain.fit(training, new Remarks()))::evidence)
                        .auc())
                .toArray();
        List<String> names = List.copyOf(byType.keySet());
        ObjectNode json = summary.putObject("aucByTrialType");
        IntStream.range(0, auc.length).forEach(i -> Json.put(json, names.get(i), auc[i]));
        return new Finding.Bars(
                "trial-types",
                "Brake against Drive trials",
                "The decoder, fitted and tested apart for each final cue.",
                "AUC",
                names,
                auc,
                0.5);
    }

    private static Finding countdowns(
            Map<String, TrainingSet> byType, Scalp scalp, SpatialMap map, String site, double cueSeconds) {
        Span span = new Span(scalp.lane(), -5, 1.5);
        ClassAverages averages = new ClassAverages(span, scalp, map, site, List.copyOf(byType.keySet()), -4);
        byType.forEach((type, data) -> IntStream.range(0, data.trials().size())
                .filter(i -> data.positive()[i])
                .mapToObj(data.trials()::get)
                .forEach(
                        go -> averages.add(type, new Trial(go.frames(), go.run(), go.nanos() + Nanos.of(cueSeconds)))));
        return averages.waveforms("countdown", "The whole countdown", "Time from the final cue (s)");
    }
}
