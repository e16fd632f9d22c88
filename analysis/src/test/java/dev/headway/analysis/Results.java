package dev.headway.analysis;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.decoders.Analyst;
import dev.headway.decoders.result.Evaluation;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.result.TrialResult;
import dev.headway.study.Mode;
import dev.headway.study.Study;
import java.util.List;

/** Made-up results with known numbers. */
final class Results {
    static final String STUDY = """
            study: demo
            groups: {young: [d0, d1, d2], old: [d3, d4, d5]}
            decoders: {p300: {preset: erp, positive: a, negative: b}}
            """;

    private Results() {}

    static DriverResult driver(String name, double auc, double otherAuc, Finding... findings) {
        return new DriverResult(
                name,
                List.of(new DriverResult.Input(name + ".xdf", 3, "abc")),
                false,
                List.of(),
                List.of(),
                List.of(outcome(auc, List.of(findings))),
                List.of(outcome(otherAuc, List.of())));
    }

    static StudyResults study(List<DriverResult> drivers) {
        return new StudyResults(Study.parse(STUDY), Mode.LIVE, "1.0", drivers);
    }

    private static Analyst.Outcome outcome(double auc, List<Finding> findings) {
        ObjectNode summary = JsonNodeFactory.instance
                .objectNode()
                .put("auc", auc)
                .put("trials", 1)
                .put("p", auc > 0.6 ? 0.01 : 0.5);
        List<TrialResult> trials = List.of(
                new TrialResult("run", 1.5, "a", 1, -0.25, ""),
                new TrialResult("run", 2, "b", 0, Double.NaN, "gross artefact: Cz, flat"));
        return new Analyst.Outcome("p300", "erp", new Evaluation(summary, findings, trials, List.of()), null);
    }
}
