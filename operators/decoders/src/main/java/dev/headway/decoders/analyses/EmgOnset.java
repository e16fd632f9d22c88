package dev.headway.decoders.analyses;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.chain.SpatialMap;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.epoch.EpochAnalysis;
import dev.headway.decoders.epoch.EpochValidation;
import dev.headway.decoders.frontend.Butterworth;
import dev.headway.decoders.frontend.Channel;
import dev.headway.decoders.frontend.Envelope;
import dev.headway.decoders.frontend.LaneSpec;
import dev.headway.decoders.frontend.Notch;
import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.frontend.Stage;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.result.Json;
import dev.headway.decoders.shape.Setup;
import dev.headway.signal.stats.Auc;
import dev.headway.signal.stats.Descriptive;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Range;
import dev.headway.study.source.Modality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * {@code emg-onset}: when the leg starts to move. The onset is the first crossing of the mean plus 6 SD of the envelope
 * in the countdown's first second (Khaliliardali and colleagues, 2015). It shows how much of a score may be muscle.
 */
public final class EmgOnset implements EpochAnalysis {
    private static final double DEVIATIONS = 6;
    private static final Range REST = new Range(-4, -3);
    /** The onset is looked for from the start of the Go epoch. */
    private static final double EARLIEST_SECONDS = -1;

    @Override
    public String name() {
        return "emg-onset";
    }

    @Override
    public Configured configure(Setup setup, Chain chain) {
        List<Channel> emg = setup.channels().of(Modality.EMG);
        if (emg.isEmpty()) {
            return (validation, summary) -> List.of();
        }
        List<Stage> stages = new ArrayList<>(List.of(new Butterworth(20, 50, 4)));
        setup.study().mainsHz().forEach(hz -> stages.add(new Notch(hz)));
        stages.add(new Envelope(0.098, false));
        Span span = new Span(LaneSpec.of(emg.subList(0, 1), 100, stages), REST.from(), 1.5);
        Span epoch = new Span(span.lane(), setup.window().from(), setup.window().to());
        long cueNanos = Nanos.of(setup.window().to());
        return new Configured() {
            @Override
            public List<LaneSpec> lanes() {
                return List.of(span.lane());
            }

            @Override
            public List<Finding> run(EpochValidation validation, ObjectNode summary) {
                TrainingSet data = validation.scored();
                Json.put(summary, "emgAuc", aucOfMean(data, epoch));
                double[][] envelopes = IntStream.range(0, data.trials().size())
                        .filter(i -> data.positive()[i])
                        .mapToObj(data.trials()::get)
                        .map(go -> new Trial(go.frames(), go.run(), go.nanos() + cueNanos))
                        .flatMap(cue -> SlowWave.at(cue, span, SpatialMap.identity(1, 1), 0).stream())
                        .toArray(double[][]::new);
                return envelopes.length < 2 ? List.of() : List.of(describe(envelopes, span, summary));
            }
        };
    }

    /** The baseline with no EEG: the envelope's mean over the decoder's own window, which needs no fitting. */
    private static double aucOfMean(TrainingSet data, Span epoch) {
        double[] means = data.trials().stream()
                .mapToDouble(trial -> SlowWave.at(trial, epoch, SpatialMap.identity(1, 1), 0)
                        .map(Descriptive::mean)
                        .orElse(Double.NaN))
                .toArray();
        int[] usable = IntStream.range(0, means.length)
                .filter(i -> !Double.isNaN(means[i]))
                .toArray();
        TrainingSet kept = data.select(usable);
        return kept.rarest() == 0
                ? Double.NaN
                : Auc.of(IntStream.of(usable).mapToDouble(i -> means[i]).toArray(), kept.positive());
    }

    private static Finding describe(double[][] envelopes, Span span, ObjectNode summary) {
        double[] onsets = Stream.of(envelopes)
                .flatMapToDouble(envelope -> onset(envelope, span).stream())
                .toArray();
        double medianMs = onsets.length == 0 ? Double.NaN : 1000 * Descriptive.median(onsets);
        Json.put(summary, "emgOnsetMs", medianMs);
        String found = onsets.length == 0
                ? "No trial has an onset."
                : "The median onset is at %d ms, in the %d of %d trials that have one."
                        .formatted(Math.round(medianMs), onsets.length, envelopes.length);
        return new Finding.Curves(
                "emg",
                "EMG around the final cue",
                "The trailing envelope of " + span.lane().channels().get(0).label() + ". " + found,
                new Finding.Axis(
                        "Time from the final cue (s)",
                        IntStream.range(0, span.frames())
                                .mapToDouble(span::secondsOf)
                                .toArray()),
                "Envelope (µV)",
                List.of(Finding.Series.meanOf("envelope", envelopes)),
                Double.NaN,
                List.of());
    }

    private static OptionalDouble onset(double[] envelope, Span span) {
        double[] rest = Arrays.copyOf(envelope, span.rowAt(REST.to()));
        double threshold = Descriptive.mean(rest) + DEVIATIONS * Descriptive.standardDeviation(rest);
        return IntStream.range(span.rowAt(EARLIEST_SECONDS), envelope.length)
                .filter(row -> envelope[row] > threshold)
                .mapToDouble(span::secondsOf)
                .findFirst();
    }
}
