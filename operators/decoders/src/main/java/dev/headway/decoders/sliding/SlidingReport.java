package dev.headway.decoders.sliding;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.decoders.chain.Cleaning;
import dev.headway.decoders.chain.Fold;
import dev.headway.decoders.chain.Remarks;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.frontend.LaneSpec;
import dev.headway.decoders.frontend.Run;
import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.result.ClassAverages;
import dev.headway.decoders.result.Evaluation;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.result.Json;
import dev.headway.decoders.result.RocCurve;
import dev.headway.decoders.result.TrialResult;
import dev.headway.decoders.shape.Setup;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Range;
import dev.headway.study.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a driver's held-out scores into results, trial rows, and the figures that the recipe's {@code analyses} name. */
final class SlidingReport {
    private static final String NORMAL = "normal driving";

    private final List<String> analyses;
    private final Range plot;
    private final String site;
    private final Optional<AucOverTime> aucOverTime;

    SlidingReport(Setup setup) {
        Settings settings = setup.settings();
        analyses =
                settings.choices("analyses", List.of("waveforms", "roc", "detectionRate", "tradeOff", "aucOverTime"));
        plot = settings.range("plotWindow", new Range(-0.3, 1.5), -30, 30);
        site = settings.text("site").orElse("Cz");
        aucOverTime = analyses.contains("aucOverTime") ? Optional.of(new AucOverTime(setup)) : Optional.empty();
    }

    List<LaneSpec> lanes() {
        return aucOverTime.map(AucOverTime::lanes).orElse(List.of());
    }

    Evaluation evaluate(CrossFit fit, Remarks remarks) {
        double[] thresholds = fit.thresholdsFromOthers();
        Tally tally = fit.tally(fold -> thresholds[fold]);
        List<TrialResult> rows = fit.windows().timetable().all().stream()
                .map(stimulus -> row(fit, stimulus))
                .toList();
        ObjectNode summary = tally.summary();
        Json.put(summary, "auc", fit.heldOut().auc());
        Json.put(summary, "p", fit.heldOut().p());
        summary.put(
                        "dropped",
                        rows.stream().filter(row -> !row.dropped().isEmpty()).count())
                .put("folds", fit.folds().size())
                .put("validation", Fold.describe(fit.windows().data()));
        // The notes of the spatial steps name the bad channels.
        fit.decoder()
                .chain()
                .cleaning()
                .ifPresent(cleaning -> cleaning.fit(fit.windows().data(), remarks));
        List<Finding> findings = new ArrayList<>();
        for (String analysis : analyses) {
            switch (analysis) {
                case "waveforms" ->
                    fit.decoder().chain().cleaning().ifPresent(cleaning -> findings.addAll(waveforms(fit, cleaning)));
                case "roc" ->
                    findings.add(RocCurve.of("roc", "ROC of single windows", Map.of("decoder", fit.heldOut())));
                case "detectionRate" -> findings.add(DetectionCurves.rateOverTime(fit, thresholds, plot));
                case "tradeOff" -> findings.add(DetectionCurves.tradeOff(fit));
                default -> findings.addAll(aucOverTime.orElseThrow().run(fit, withNormal(fit), summary));
            }
        }
        return new Evaluation(summary, findings, rows, remarks.notes());
    }

    /** A stimulus's score is the highest within the time for a hit. */
    private static TrialResult row(CrossFit fit, Stimulus stimulus) {
        Range hit = fit.decoder().stimuli().hit();
        double highest = Double.NEGATIVE_INFINITY;
        for (long after = Nanos.of(hit.from());
                after <= Nanos.of(hit.to());
                after += fit.decoder().grid().stepNanos()) {
            double score = fit.scoreAt(stimulus.run(), stimulus.nanos() + after);
            highest = score > highest ? score : highest;
        }
        String run = fit.runs().get(stimulus.run()).name();
        double seconds = Nanos.toSeconds(stimulus.nanos());
        if (Double.isInfinite(highest)) {
            return new TrialResult(
                    run,
                    seconds,
                    stimulus.name(),
                    0,
                    Double.NaN,
                    fit.windows().dropped().getOrDefault(stimulus, "no step near it could be scored"));
        }
        return new TrialResult(
                run,
                seconds,
                stimulus.name(),
                fit.traceAt(stimulus.run(), stimulus.nanos()).map(Trace::fold).orElse(0) + 1,
                highest,
                "");
    }

    private List<Finding> waveforms(CrossFit fit, Cleaning cleaning) {
        List<Stimulus> stimuli = withNormal(fit);
        List<String> classes = new ArrayList<>(fit.decoder().stimuli().names());
        classes.add(1, NORMAL);
        ClassAverages averages = new ClassAverages(
                new Span(cleaning.scalp().lane(), plot.from(), plot.to()),
                cleaning.scalp(),
                cleaning.fitWholeScalp(fit.windows().data()),
                site,
                classes,
                0);
        stimuli.forEach(s ->
                averages.add(s.name(), new Trial(fit.runs().get(s.run()).frames(), s.run(), s.nanos())));
        List<Finding> findings = new ArrayList<>(
                List.of(averages.waveforms("waveforms", "Average waveforms", "Time from the marker (s)")));
        Range hit = fit.decoder().stimuli().hit();
        Range shown = new Range(Math.max(plot.from(), hit.from()), Math.min(plot.to(), hit.to()));
        averages.differenceMaps("scalp-maps", "Scalp maps", shown.length() > 0 ? shown : plot)
                .ifPresent(findings::add);
        return findings;
    }

    /** Returns the stimuli, and as many moments of normal driving as there are positive ones, evenly spread. */
    private static List<Stimulus> withNormal(CrossFit fit) {
        Timetable timetable = fit.windows().timetable();
        double window = fit.decoder().chain().marginSeconds();
        Range clear = new Range(
                fit.decoder().stimuli().grace().from()
                        - fit.decoder().stimuli().hit().to()
                        - 0.5,
                fit.decoder().stimuli().grace().to() + window);
        List<Stimulus> normal = new ArrayList<>();
        for (int r = 0; r < fit.runs().size(); r++) {
            Run run = fit.runs().get(r);
            for (long at = run.fromNanos(); at < run.toNanos(); at += Nanos.of(window + clear.length() / 2)) {
                if (!timetable.near(r, at, clear)) {
                    normal.add(new Stimulus(r, at, NORMAL, Stimulus.Role.NEGATIVE));
                }
            }
        }
        int count = Math.min(normal.size(), timetable.of(Stimulus.Role.POSITIVE).size());
        return Stream.concat(
                        timetable.all().stream(),
                        IntStream.range(0, count).mapToObj(i -> normal.get((int) ((long) i * normal.size() / count))))
                .toList();
    }
}
