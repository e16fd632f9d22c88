package dev.headway.decoders.features;

import dev.headway.decoders.chain.FeatureStep;
import dev.headway.decoders.chain.SpatialMap;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.frontend.Span;
import dev.headway.study.model.Parameters;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Features whose fit is a {@link LinearWindow}. */
interface LinearFeatures extends FeatureStep.Features {
    Span span();

    LinearWindow window(Parameters fitted, SpatialMap map);

    @Override
    default List<Span> spans() {
        return List.of(span());
    }

    @Override
    default Function<Trial, double[]> load(Parameters fitted, SpatialMap map) {
        return window(fitted, map)::features;
    }

    @Override
    default ToDoubleFunction<Trial> weighted(Parameters fitted, SpatialMap map, double[] weights) {
        return window(fitted, map).weighted(weights);
    }
}
