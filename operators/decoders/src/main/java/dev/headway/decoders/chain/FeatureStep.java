package dev.headway.decoders.chain;

import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.shape.Setup;
import dev.headway.decoders.shape.Step;
import dev.headway.study.model.Parameters;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** A kind of features, named under a recipe's {@code features}. */
public interface FeatureStep extends Step {

    /** Reads the step's keys. {@code scalp} is asked for only by features that read EEG. */
    Features configure(Setup setup, Supplier<Scalp> scalp);

    /** The classifier that suits these features, where a recipe names none. */
    default String usualClassifier() {
        return "lda";
    }

    /** Configured features. Applying them always goes through {@link #load}, so what is validated is what is stored. */
    interface Features {
        /** The windows that must be usable. */
        List<Span> spans();

        /** Learns what it needs. EEG windows are raw: {@code map} is to be applied, or folded into its own filters. */
        Parameters fit(TrainingSet data, SpatialMap map, Remarks remarks);

        Function<Trial, double[]> load(Parameters fitted, SpatialMap map);
    }
}
