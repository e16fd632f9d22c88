package dev.headway.decoders.epoch;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.chain.Fold;
import dev.headway.decoders.chain.HeldOut;
import dev.headway.decoders.chain.Remarks;
import dev.headway.decoders.chain.SpatialMap;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.frontend.Run;
import dev.headway.decoders.result.Evaluation;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.result.Json;
import dev.headway.decoders.result.TrialResult;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An epoch decoder, cross-validated on one driver.
 *
 * @param heldOut a score for each trial of {@code trials.data()}
 * @param artefacts why the gate refused a trial, for those that it did
 * @param map the spatial steps fitted to all the data, with every electrode: for describing the signal, never for a score
 */
public record EpochValidation(
        EpochDecoder decoder,
        LabelledTrials trials,
        List<Fold> folds,
        HeldOut heldOut,
        Map<Trial, String> artefacts,
        SpatialMap map,
        Remarks remarks) {

    static EpochValidation of(EpochDecoder decoder, LabelledTrials trials, List<Fold> folds) {
        Map<Trial, String> artefacts = new HashMap<>();
        HeldOut heldOut = heldOut(decoder.chain(), trials.data(), folds, artefacts);
        Remarks remarks = new Remarks();
        SpatialMap picked = decoder.chain().clean(trials.data(), remarks).map();
        SpatialMap map = decoder.chain()
                .cleaning()
                .map(cleaning -> cleaning.fitWholeScalp(trials.data()))
                .orElse(picked);
        return new EpochValidation(decoder, trials, folds, heldOut, artefacts, map, remarks);
    }

    static HeldOut heldOut(Chain chain, TrainingSet data, List<Fold> folds, Map<Trial, String> artefacts) {
        HeldOut heldOut = HeldOut.crossValidate(data, folds, training -> {
            Chain.Scorer scorer = chain.load(chain.fit(training, new Remarks()));
            return trial -> {
                String artefact = scorer.artefact(trial);
                if (artefact == null) {
                    return scorer.evidence(trial);
                }
                artefacts.put(trial, artefact);
                return Double.NaN;
            };
        });
        if (Double.isNaN(heldOut.auc())) {
            throw new BadInputException(
                    "The trials cannot be cross-validated: holding out a run or a stretch leaves a class with"
                            + " too few. Record more, with both classes spread through each run.");
        }
        return heldOut;
    }

    /** The keys that {@code summary.json} and {@code results.json} share. */
    static ObjectNode summary(HeldOut heldOut) {
        ObjectNode summary = JsonNodeFactory.instance.objectNode();
        Json.put(summary, "auc", heldOut.auc());
        summary.put("trials", heldOut.count(true) + heldOut.count(false));
        Json.put(summary, "p", heldOut.p());
        return summary.put("positiveTrials", heldOut.count(true));
    }

    /** The trials that were scored. */
    public TrainingSet scored() {
        return trials.data()
                .select(IntStream.range(0, heldOut.folds().length)
                        .filter(i -> heldOut.folds()[i] >= 0)
                        .toArray());
    }

    Evaluation evaluate(List<EpochAnalysis.Configured> analyses) {
        List<TrialResult> rows = new ArrayList<>(trials.dropped());
        TrainingSet data = trials.data();
        for (int i = 0; i < data.trials().size(); i++) {
            Trial trial = data.trials().get(i);
            String dropped = heldOut.folds()[i] >= 0
                    ? ""
                    : artefacts.getOrDefault(trial, "its fold had too few trials to learn from");
            rows.add(new TrialResult(
                    data.runs().get(trial.run()).name(),
                    Nanos.toSeconds(trial.nanos()),
                    String.valueOf(trials.triggers().get(i).truth()),
                    heldOut.folds()[i] + 1,
                    heldOut.scores()[i],
                    dropped));
        }
        List<String> runNames = data.runs().stream().map(Run::name).toList();
        rows.sort(Comparator.comparingInt((TrialResult row) -> runNames.indexOf(row.run()))
                .thenComparingDouble(TrialResult::seconds));
        ObjectNode summary = summary(heldOut)
                .put(
                        "dropped",
                        rows.stream().filter(row -> !row.dropped().isEmpty()).count())
                .put("folds", folds.size())
                .put("validation", Fold.describe(data))
                .put("delaySeconds", decoder.chain().readySeconds());
        decoder.baselines(heldOut, i -> data.trials().get(i).facts())
                .forEach((key, auc) -> Json.put(summary, key, auc));
        List<Finding> findings = analyses.stream()
                .flatMap(analysis -> analysis.run(this, summary).stream())
                .toList();
        return new Evaluation(summary, findings, rows, remarks.notes());
    }
}
