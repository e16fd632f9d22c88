package dev.headway.decoders.chain;

import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.shape.Setup;
import dev.headway.decoders.shape.Step;
import dev.headway.study.model.Parameters;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Features side by side, and the classifier that reads them. */
public final class Method {
    private final String name;
    private final Map<String, FeatureStep.Features> features = new LinkedHashMap<>();
    private final ClassifierStep.Classifier classifier;

    Method(String name, Setup setup, Supplier<Scalp> scalp) {
        this.name = name;
        List<FeatureStep> steps = Step.listed(FeatureStep.class, setup.settings(), "features");
        if (steps.isEmpty()) {
            setup.settings().require("features", "Name them, as in 'features: waveform'.");
            steps = List.of(Step.named(FeatureStep.class, "waveform"));
        }
        steps.forEach(step -> features.put(step.name(), step.configure(setup, scalp)));
        classifier = Step.chosen(
                        ClassifierStep.class,
                        setup.settings(),
                        "classifier",
                        steps.get(0).usualClassifier())
                .configure(setup);
    }

    public String name() {
        return name;
    }

    public List<Span> spans() {
        return features.values().stream()
                .flatMap(step -> step.spans().stream())
                .distinct()
                .toList();
    }

    public Parameters fit(TrainingSet data, SpatialMap map, Remarks remarks) {
        Parameters.Builder builder = Parameters.builder();
        features.forEach((step, configured) -> builder.put("features." + step, configured.fit(data, map, remarks)));
        double[][] x =
                data.trials().stream().map(extractor(builder.build(), map)).toArray(double[][]::new);
        return builder.put("classifier", classifier.fit(x, data.positive(), remarks))
                .build();
    }

    /** Returns the function from a usable trial to its evidence for the positive class. */
    public ToDoubleFunction<Trial> load(Parameters fitted, SpatialMap map) {
        Function<Trial, double[]> extractor = extractor(fitted, map);
        ToDoubleFunction<double[]> evidence = classifier.load(fitted.part("classifier"));
        return trial -> evidence.applyAsDouble(extractor.apply(trial));
    }

    private Function<Trial, double[]> extractor(Parameters fitted, SpatialMap map) {
        List<Function<Trial, double[]>> parts = features.entrySet().stream()
                .map(step -> step.getValue().load(fitted.part("features." + step.getKey()), map))
                .toList();
        if (parts.size() == 1) {
            return parts.get(0);
        }
        return trial -> parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.apply(trial)))
                .toArray();
    }
}
