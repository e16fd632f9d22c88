package dev.headway.decoders.features;

import dev.headway.decoders.chain.FeatureStep;
import dev.headway.decoders.chain.Remarks;
import dev.headway.decoders.chain.Scalp;
import dev.headway.decoders.chain.SpatialMap;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.frontend.LaneSpec;
import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.shape.Setup;
import dev.headway.signal.feature.Epochs;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import dev.headway.study.model.Parameters;
import dev.headway.study.settings.Range;
import dev.headway.study.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * {@code features: waveform}: the window itself, channel after channel.
 *
 * <p>It is averaged in bins of {@code 1 / featureRate} seconds, or sampled at the times in {@code samples}. {@code
 * baseline}, one time or a range, is subtracted from each channel; it may lie before the window.
 */
public final class Waveform implements FeatureStep {
    @Override
    public String name() {
        return "waveform";
    }

    @Override
    public Features configure(Setup setup, Supplier<Scalp> scalp) {
        Settings settings = setup.settings();
        LaneSpec lane = scalp.get().lane();
        Range window = setup.window();
        List<Double> baseline = settings.numbers("baseline", -30, window.to());
        if (baseline.size() > 2 || (baseline.size() == 2 && baseline.get(0) >= baseline.get(1))) {
            settings.fault("baseline", "must be one time, or two with the earlier first, such as [-0.1, 0].");
        }
        Span span = new Span(
                lane, Math.min(window.from(), baseline.isEmpty() ? window.from() : baseline.get(0)), window.to());
        double binSeconds = 1 / Math.min(lane.rateHz(), settings.number("featureRate", 32, 0.1, 4096));
        List<Double> samples = settings.numbers("samples", window.from(), window.to());
        List<Bin> bins =
                samples.stream().map(seconds -> Bin.at(span, seconds)).collect(Collectors.toCollection(ArrayList::new));
        int count = samples.isEmpty() ? (int) Math.max(1, Math.round(window.length() / binSeconds)) : 0;
        for (int i = 0; i < count; i++) {
            bins.add(Bin.over(
                    span,
                    window.from() + i * window.length() / count,
                    window.from() + (i + 1) * window.length() / count));
        }
        Optional<Bin> base = baseline.isEmpty()
                ? Optional.empty()
                : Optional.of(Bin.over(span, baseline.get(0), baseline.get(baseline.size() - 1)));
        return new Binned(span, bins, base);
    }

    /** The rows {@code [from, to)} of a window. */
    private record Bin(int from, int to) {
        static Bin at(Span span, double seconds) {
            return over(span, seconds, seconds);
        }

        static Bin over(Span span, double fromSeconds, double toSeconds) {
            int from = span.rowAt(fromSeconds);
            return new Bin(
                    from,
                    Math.max(from + 1, Math.min(span.frames(), span.lane().frames(toSeconds - span.fromSeconds()))));
        }

        double[] mean(double[][] rows) {
            return Moments.mean(Arrays.copyOfRange(rows, from, to));
        }
    }

    private record Binned(Span span, List<Bin> bins, Optional<Bin> baseline) implements Features {
        @Override
        public List<Span> spans() {
            return List.of(span);
        }

        @Override
        public Parameters fit(TrainingSet data, SpatialMap map, Remarks remarks) {
            return Parameters.builder().build();
        }

        @Override
        public Function<Trial, double[]> load(Parameters fitted, SpatialMap map) {
            return trial -> {
                double[][] rows = trial.window(span);
                double[] base = baseline.map(bin -> bin.mean(rows)).orElseGet(() -> new double[rows[0].length]);
                double[][] means = bins.stream()
                        .map(bin -> Matrices.difference(bin.mean(rows), base))
                        .toArray(double[][]::new);
                return Epochs.flatten(Matrices.transpose(map.apply(means)));
            };
        }
    }
}
