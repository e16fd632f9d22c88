package dev.headway.decoders.analyses;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.chain.Fold;
import dev.headway.decoders.chain.HeldOut;
import dev.headway.decoders.chain.Method;
import dev.headway.decoders.chain.Remarks;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.epoch.EpochAnalysis;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.result.Json;
import dev.headway.decoders.shape.Setup;
import java.util.IdentityHashMap;
import java.util.List;

/** {@code methods}: the AUC of each of the recipe's methods by itself, in the decoder's own folds. */
public final class Methods implements EpochAnalysis {
    @Override
    public String name() {
        return "methods";
    }

    @Override
    public Configured configure(Setup setup, Chain chain) {
        return (validation, summary) -> List.of(compare(
                chain,
                validation.trials().data(),
                validation.folds(),
                summary.putObject("methods"),
                "methods",
                "The methods compared",
                "Each method by itself, in the same folds. The decoder's own score can be lower than the best of"
                        + " these, since it has to choose without seeing the test trials."));
    }

    /** Scores every method in these folds, and puts each AUC in {@code aucs} under the method's name. */
    public static Finding.Bars compare(
            Chain chain, TrainingSet data, List<Fold> folds, ObjectNode aucs, String id, String title, String caption) {
        IdentityHashMap<TrainingSet, Chain.Cleaned> cleaned = new IdentityHashMap<>();
        List<Method> methods = chain.methods();
        double[] values = new double[methods.size()];
        for (int m = 0; m < values.length; m++) {
            Method method = methods.get(m);
            values[m] = HeldOut.crossValidate(data, folds, training -> {
                        Chain.Cleaned clean = cleaned.computeIfAbsent(training, set -> chain.clean(set, new Remarks()));
                        return chain.load(chain.fit(clean, method, new Remarks()))::evidenceIfClean;
                    })
                    .auc();
            Json.put(aucs, method.name(), values[m]);
        }
        return new Finding.Bars(
                id, title, caption, "AUC", methods.stream().map(Method::name).toList(), values, 0.5);
    }
}
