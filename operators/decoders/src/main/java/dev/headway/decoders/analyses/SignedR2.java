package dev.headway.decoders.analyses;

import dev.headway.decoders.chain.Chain;
import dev.headway.decoders.chain.Cleaning;
import dev.headway.decoders.chain.Scalp;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.epoch.EpochAnalysis;
import dev.headway.decoders.epoch.EpochValidation;
import dev.headway.decoders.frontend.Coverage;
import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.shape.Setup;
import dev.headway.signal.feature.FeatureRanking;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import dev.headway.study.settings.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** {@code signed-r2}: how well each channel and time tells the classes apart, from the trigger to the window's end. */
public final class SignedR2 implements EpochAnalysis {
    private static final int MAPS = 5;
    private static final String UNIT = "Signed r²";

    @Override
    public String name() {
        return "signed-r2";
    }

    @Override
    public Configured configure(Setup setup, Chain chain) {
        Range window = setup.window();
        return (validation, summary) -> chain.cleaning()
                .map(Cleaning::scalp)
                .map(scalp ->
                        findings(validation, scalp, new Span(scalp.lane(), Math.min(0, window.from()), window.to())))
                .orElse(List.of());
    }

    private static List<Finding> findings(EpochValidation validation, Scalp scalp, Span span) {
        TrainingSet scored = validation.scored();
        TrainingSet data = scored.select(IntStream.range(0, scored.trials().size())
                .filter(i -> usable(scored.trials().get(i), span))
                .toArray());
        if (data.rarest() < 2) {
            return List.of();
        }
        double[][] byTime = FeatureRanking.signedR2(
                data.trials().stream()
                        .map(trial -> validation.map().apply(trial.window(span)))
                        .toArray(double[][][]::new),
                data.positive());
        List<String> channels = scalp.namesOf(validation.map());
        String sign = "The squared correlation with the class, positive where '"
                + validation.decoder().classes().label(true) + "' trials are more positive.";
        List<String> names = new ArrayList<>();
        double[][] maps = new double[Math.min(MAPS, byTime.length)][];
        for (int m = 0; m < maps.length; m++) {
            maps[m] = Moments.mean(
                    Arrays.copyOfRange(byTime, m * byTime.length / maps.length, (m + 1) * byTime.length / maps.length));
            double step = (span.toSeconds() - span.fromSeconds()) / maps.length;
            names.add(String.format(
                    Locale.ROOT, "%.2f to %.2f s", span.fromSeconds() + m * step, span.fromSeconds() + (m + 1) * step));
        }
        return List.of(
                new Finding.Image(
                        "signed-r2",
                        "Signed r² by channel and time",
                        sign + " Channels are in the cap's order, from " + channels.get(0) + " to "
                                + channels.get(channels.size() - 1) + ".",
                        new Finding.Axis(
                                "Time from the trigger (s)",
                                IntStream.range(0, span.frames())
                                        .mapToDouble(span::secondsOf)
                                        .toArray()),
                        new Finding.Axis(
                                "Channel",
                                IntStream.rangeClosed(1, channels.size())
                                        .asDoubleStream()
                                        .toArray()),
                        UNIT,
                        Matrices.transpose(byTime)),
                new Finding.Scalp("signed-r2-maps", "Signed r² on the scalp", sign, UNIT, channels, names, maps));
    }

    private static boolean usable(Trial trial, Span span) {
        return trial.frames().coverage(List.of(span), trial.nanos()) == Coverage.USABLE;
    }
}
