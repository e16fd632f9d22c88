package dev.headway.decoders.analyses;

import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.chain.Cleaning;
import dev.headway.decoders.chain.HeldOut;
import dev.headway.decoders.chain.SpatialMap;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.epoch.EpochAnalysis;
import dev.headway.decoders.epoch.EpochValidation;
import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.shape.Setup;
import dev.headway.signal.learn.Qda;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.spatial.Montage;
import dev.headway.study.settings.Range;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code fusion}: the AUC of one QDA for each electrode, fused, as electrodes are added by their distance from {@code site}. */
public final class ElectrodeFusion implements EpochAnalysis {
    private static final int[] COUNTS = {1, 3, 5, 9, 15};

    @Override
    public String name() {
        return "fusion";
    }

    @Override
    public Configured configure(Setup setup, Chain chain) {
        String site = setup.settings().text("site").filter(Montage::isSite).orElse("Cz");
        Range window = setup.window();
        return (validation, summary) -> chain.cleaning()
                .filter(cleaning -> cleaning.scalp().montageOf(validation.map()).placedChannels().length >= COUNTS[1])
                .map(cleaning -> List.<Finding>of(bars(
                        validation, cleaning, site, new Span(cleaning.scalp().lane(), window.from(), window.to()))))
                .orElse(List.of());
    }

    private static Finding.Bars bars(EpochValidation validation, Cleaning cleaning, String site, Span span) {
        int placed = cleaning.scalp().montageOf(validation.map()).placedChannels().length;
        int[] counts = IntStream.of(COUNTS).filter(count -> count <= placed).toArray();
        IdentityHashMap<TrainingSet, Function<Trial, double[]>> fits = new IdentityHashMap<>();
        double[] auc = IntStream.of(counts)
                .mapToDouble(count -> HeldOut.crossValidate(
                                validation.trials().data(), validation.folds(), training -> {
                                    Function<Trial, double[]> each =
                                            fits.computeIfAbsent(training, data -> fit(data, cleaning, site, span));
                                    return trial -> DoubleStream.of(each.apply(trial))
                                            .limit(count)
                                            .sum();
                                })
                        .auc())
                .toArray();
        return new Finding.Bars(
                "fusion",
                "More electrodes",
                "Four samples and one QDA for each electrode, with their evidence added, nearest to " + site
                        + " first.",
                "AUC",
                IntStream.of(counts)
                        .mapToObj(count -> count + (count == 1 ? " electrode" : " electrodes"))
                        .toList(),
                auc,
                0.5);
    }

    /** Returns each electrode's log likelihood ratio for a trial, the nearest first. */
    private static Function<Trial, double[]> fit(TrainingSet data, Cleaning cleaning, String site, Span span) {
        SpatialMap whole = cleaning.fitWholeScalp(data);
        SpatialMap map =
                whole.keep(IntStream.of(cleaning.scalp().montageOf(whole).byDistanceFrom(site))
                        .limit(COUNTS[COUNTS.length - 1])
                        .toArray());
        double step = (span.toSeconds() - span.fromSeconds()) / 5;
        Function<Trial, double[][]> features = trial -> Stream.of(Matrices.transpose(map.apply(trial.window(span))))
                .map(wave -> SlowWave.features(wave, span, span.fromSeconds(), step))
                .toArray(double[][]::new);
        List<double[][]> training = data.trials().stream().map(features).toList();
        List<Qda> each = IntStream.range(0, map.outputs().length)
                .mapToObj(e -> SlowWave.fit(
                        training.stream().map(trial -> trial[e]).toArray(double[][]::new), data.positive()))
                .toList();
        return trial -> {
            double[][] own = features.apply(trial);
            return IntStream.range(0, own.length)
                    .mapToDouble(e -> each.get(e).logLikelihoodRatio(own[e]))
                    .toArray();
        };
    }
}
