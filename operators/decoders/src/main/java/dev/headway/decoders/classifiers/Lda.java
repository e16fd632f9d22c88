package dev.headway.decoders.classifiers;

import dev.headway.decoders.chain.ClassifierStep;
import dev.headway.decoders.shape.Setup;
import dev.headway.signal.learn.Priors;
import dev.headway.signal.learn.ShrinkageLda;
import dev.headway.signal.learn.Standardizer;

/**
 * {@code classifier: lda}: linear discriminant analysis with Ledoit and Wolf's shrinkage. With {@code standardize:
 * true} the features are z-scored first, which features of different units need.
 */
public final class Lda implements ClassifierStep {
    @Override
    public String name() {
        return "lda";
    }

    @Override
    public LinearClassifier configure(Setup setup) {
        boolean standardize = setup.settings().flag("standardize", true);
        return (x, positive, remarks) -> {
            if (!standardize) {
                return ShrinkageLda.fit(x, positive, Priors.EQUAL);
            }
            Standardizer scale = Standardizer.fit(x);
            return scale.fold(ShrinkageLda.fit(scale.apply(x), positive, Priors.EQUAL));
        };
    }
}
