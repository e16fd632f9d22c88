package dev.headway.decoders.classifiers;

import dev.headway.decoders.chain.ClassifierStep;
import dev.headway.decoders.shape.Setup;
import dev.headway.signal.learn.ElasticNetLogistic;
import dev.headway.signal.learn.LinearModel;
import dev.headway.signal.learn.Priors;

/** {@code classifier: logistic}: logistic regression with the squared weights penalised by {@code penalty} / 2 over all trials. */
public final class Logistic implements ClassifierStep {
    @Override
    public String name() {
        return "logistic";
    }

    @Override
    public LinearClassifier configure(Setup setup) {
        double penalty = setup.settings().number("penalty", 1, 1e-9, 1e9);
        return (x, positive, remarks) -> {
            LinearModel model = ElasticNetLogistic.fit(x, positive, penalty / x.length, 0);
            return new LinearModel(model.weights(), model.bias() - Priors.COUNTS.logOdds(positive));
        };
    }
}
