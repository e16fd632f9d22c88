package dev.headway.decoders.sliding;

import dev.headway.decoders.chain.Cleaning;
import dev.headway.decoders.chain.FeatureStep;
import dev.headway.decoders.chain.Remarks;
import dev.headway.decoders.chain.SpatialMap;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.features.Desynchronisation;
import dev.headway.decoders.frontend.LaneSpec;
import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.shape.Setup;
import dev.headway.decoders.shape.Step;
import dev.headway.signal.learn.LinearModel;
import dev.headway.signal.learn.ShrinkageLda;
import dev.headway.signal.learn.Standardizer;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.stats.Auc;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Faults;
import dev.headway.study.settings.Settings;
import dev.headway.study.source.Modality;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The sets of features under {@code featureSets} that a rig can supply, whatever the decoder's own {@code inputs}. */
final class FeatureSets {
    private final Map<String, List<FeatureStep>> sets = new LinkedHashMap<>();
    private final Map<FeatureStep, FeatureStep.Features> features = new LinkedHashMap<>();
    private final Optional<Cleaning> cleaning;

    FeatureSets(Setup setup) {
        Cleaning spatial = Cleaning.configure(aside(setup, new Faults()));
        cleaning = setup.channels().of(Modality.EEG).isEmpty() ? Optional.empty() : Optional.of(spatial);
        Settings listed = setup.settings().block("featureSets");
        for (String name : listed.keys()) {
            List<FeatureStep> steps = Step.listed(FeatureStep.class, listed, name);
            Faults faults = new Faults();
            Map<FeatureStep, FeatureStep.Features> own = new LinkedHashMap<>();
            steps.forEach(step -> own.put(step, step.configure(aside(setup, faults), spatial::scalp)));
            if (!steps.isEmpty() && faults.messages().isEmpty() && (cleaning.isPresent() || !readsEeg(steps))) {
                sets.put(name, steps);
                own.forEach(features::putIfAbsent);
            }
        }
    }

    /** A comparison that the rig cannot supply is left out, and is no fault of the decoder. */
    private static Setup aside(Setup setup, Faults faults) {
        return new Setup(setup.settings().reportingTo(faults), setup.study(), setup.mode(), setup.channels());
    }

    private static boolean readsEeg(List<FeatureStep> steps) {
        return steps.stream().anyMatch(step -> step.modality() == Modality.EEG);
    }

    List<String> names() {
        return List.copyOf(sets.keySet());
    }

    boolean readsEeg(String set) {
        return readsEeg(sets.getOrDefault(set, List.of()));
    }

    List<Span> spans() {
        return features.values().stream()
                .flatMap(step -> step.spans().stream())
                .distinct()
                .toList();
    }

    List<LaneSpec> lanes() {
        return Stream.concat(
                        spans().stream().map(Span::lane),
                        cleaning.stream().flatMap(steps -> steps.trainingLanes().stream()))
                .toList();
    }

    /**
     * Returns {@code [set][time]}: the AUC on {@code test} of a shrinkage LDA, with everything refitted on {@code training}
     * for the windows that end at each time. The spatial patterns alone are fitted once, at the last, as in the paper.
     */
    double[][] aucs(TrainingSet training, TrainingSet test, double[] seconds) {
        SpatialMap map =
                cleaning.map(steps -> steps.fit(training, new Remarks())).orElse(SpatialMap.identity(1, 1));
        Map<FeatureStep, Function<Trial, double[]>> loaded = new LinkedHashMap<>();
        double[][] aucs = new double[sets.size()][seconds.length];
        for (int t = seconds.length - 1; t >= 0; t--) {
            TrainingSet taught = shifted(training, seconds[t]);
            List<Trial> trials = Stream.concat(taught.trials().stream(), shifted(test, seconds[t]).trials().stream())
                    .toList();
            Map<FeatureStep, double[][]> values = new LinkedHashMap<>();
            features.forEach((step, configured) -> {
                if (!(step instanceof Desynchronisation && loaded.containsKey(step))) {
                    loaded.put(step, configured.load(configured.fit(taught, map, new Remarks()), map));
                }
                values.put(
                        step,
                        trials.stream()
                                .map(Objects.requireNonNull(loaded.get(step)))
                                .toArray(double[][]::new));
            });
            int s = 0;
            for (List<FeatureStep> set : sets.values()) {
                double[][] x = set.stream()
                        .map(step -> Objects.requireNonNull(values.get(step)))
                        .reduce(Matrices::sideBySide)
                        .orElseThrow();
                aucs[s++][t] = auc(x, training.positive(), test.positive());
            }
        }
        return aucs;
    }

    private static double auc(double[][] x, boolean[] taught, boolean[] tested) {
        double[][] first = Arrays.copyOf(x, taught.length);
        Standardizer scale = Standardizer.fit(first);
        LinearModel model = scale.fold(ShrinkageLda.fit(scale.apply(first), taught));
        return Auc.of(
                Stream.of(x).skip(taught.length).mapToDouble(model::logOdds).toArray(), tested);
    }

    private static TrainingSet shifted(TrainingSet data, double seconds) {
        return new TrainingSet(
                data.runs(),
                data.stretches(),
                data.trials().stream()
                        .map(trial -> new Trial(trial.frames(), trial.run(), trial.nanos() + Nanos.of(seconds)))
                        .toList(),
                data.positive());
    }
}
