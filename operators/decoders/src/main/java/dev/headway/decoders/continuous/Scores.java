package dev.headway.decoders.continuous;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.decoders.frontend.LaneSpec;
import dev.headway.decoders.frontend.Run;
import dev.headway.decoders.result.Json;
import dev.headway.decoders.shape.Decoder;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.regression.Validation;
import dev.headway.signal.stats.SerialCorrelation;
import dev.headway.study.Nanos;
import dev.headway.study.model.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How well estimates follow their target, in held-out folds and in live sessions. */
final class Scores {
    /** The keys of the two figures that use no EEG. */
    static final String PAST_TARGET = "pastTargetR";

    static final String REFERENCES = "referencesR";

    private static final int FEWEST_ESTIMATES = 3;

    private Scores() {}

    static SerialCorrelation of(Validation validation, int lead) {
        return SerialCorrelation.ofFolds(
                validation.folds().stream().map(fold -> fold.predicted()[lead]).toArray(double[][]::new),
                validation.folds().stream().map(fold -> fold.actual()[lead]).toArray(double[][]::new));
    }

    /** Returns one series of every fold, end to end. */
    static double[] joined(Validation validation, Function<Validation.Fold, double[]> series) {
        return validation.folds().stream()
                .map(series)
                .flatMapToDouble(DoubleStream::of)
                .toArray();
    }

    /** Returns the held-out r at each lead; NaN if there are no sources, or too few rows. */
    static double[] byLead(Rows rows, List<Source> sources, Regression.Plan plan) {
        if (sources.isEmpty() || !plan.suits(rows)) {
            return DoubleStream.of(rows.leads()).map(lead -> Double.NaN).toArray();
        }
        return byLead(new Regression(rows, sources, plan).validate());
    }

    static double[] byLead(Validation validation) {
        return IntStream.range(0, validation.folds().get(0).actual().length)
                .mapToDouble(validation::meanR)
                .toArray();
    }

    /** The target's own past as the only input. */
    static double[] pastTarget(Rows rows, Regression.Plan plan) {
        return byLead(rows, List.of(Source.standardised(rows.now())), plan);
    }

    /** The references as the only input. */
    static double[] references(Rows rows, List<LaneSpec> lanes, Regression.Plan plan) {
        return byLead(
                rows, lanes.isEmpty() ? List.of() : List.of(Source.standardised(rows.read(lanes))), plan.narrow());
    }

    /** Scores live estimates. No model was trained for the two baselines, so they are cross-validated on the drive. */
    static ObjectNode summarize(ContinuousDecoder decoder, List<Decoder.Driven> sessions) {
        List<Run> runs = sessions.stream().map(Decoder.Driven::run).toList();
        double[] leads = decoder.ahead();
        List<LaneSpec> lanes = decoder.controls().references();
        Function<List<LaneSpec>, Rows> rows = needed ->
                new Rows(runs, decoder.inputs().grid(), needed, decoder.target(), leads, (run, nanos) -> true);
        double[] past = pastTarget(rows.apply(List.of()), decoder.plan());
        double[] references = references(rows.apply(lanes), lanes, decoder.plan());
        ObjectNode summary = JsonNodeFactory.instance.objectNode();
        ArrayNode ahead = summary.putArray("ahead");
        for (int k = 0; k < leads.length; k++) {
            ObjectNode entry = ahead.addObject().put("seconds", leads[k]);
            score(pairs(decoder.target(), sessions, leads[k]), entry);
            Json.put(entry, PAST_TARGET, past[k]);
            Json.put(entry, REFERENCES, references[k]);
        }
        return summary.put("target", decoder.target().label())
                .put("estimates", count(sessions, Event.Kind.ESTIMATE))
                .put("abstentions", count(sessions, Event.Kind.ABSTENTION));
    }

    private static void score(double[][] pairs, ObjectNode entry) {
        if (pairs.length < FEWEST_ESTIMATES) {
            entry.putNull("r").putNull("p").putNull("rmsError");
            return;
        }
        double[][] series = Matrices.transpose(pairs);
        SerialCorrelation correlation = SerialCorrelation.of(series[0], series[1]);
        double[] errors = Matrices.difference(series[0], series[1]);
        Json.put(entry, "r", correlation.r());
        Json.put(entry, "p", correlation.p());
        Json.put(entry, "rmsError", Math.sqrt(Matrices.dot(errors, errors) / errors.length));
    }

    /** Returns each estimate of one lead with what the target then was, where that is known. */
    private static double[][] pairs(Target target, List<Decoder.Driven> sessions, double lead) {
        List<double[]> pairs = new ArrayList<>();
        for (Decoder.Driven session : sessions) {
            for (Event event : session.events()) {
                Double value = event.value();
                if (value != null && Objects.equals(event.aheadSeconds(), lead)) {
                    double actual = target.at(session.run(), event.timeNanos() + Nanos.of(lead));
                    if (!Double.isNaN(actual)) {
                        pairs.add(new double[] {value, actual});
                    }
                }
            }
        }
        return pairs.toArray(double[][]::new);
    }

    private static long count(List<Decoder.Driven> sessions, Event.Kind kind) {
        return sessions.stream()
                .flatMap(session -> session.events().stream())
                .filter(event -> event.kind() == kind)
                .count();
    }
}
