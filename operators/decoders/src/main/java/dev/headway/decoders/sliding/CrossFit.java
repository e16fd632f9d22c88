package dev.headway.decoders.sliding;

import dev.headway.decoders.chain.Fold;
import dev.headway.decoders.chain.HeldOut;
import dev.headway.decoders.chain.Remarks;
import dev.headway.decoders.chain.Stretch;
import dev.headway.decoders.chain.TrainingSet;
import dev.headway.decoders.chain.Trial;
import dev.headway.decoders.frontend.Run;
import dev.headway.signal.stats.Descriptive;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A driver's runs, each part scored by a detector that never saw it.
 *
 * @param heldOut the scores of one window for each stimulus, and of normal windows that share no frame
 */
record CrossFit(SlidingDecoder decoder, Windows windows, List<Fold> folds, List<Trace> traces, HeldOut heldOut) {
    private static final double USUAL_MARGIN = 1;
    private static final double[] WIDER_MARGINS = {3, 2.5, 2, 1.5};
    private static final double NEARLY_ALL = 0.95;
    private static final double AFFORDABLE_SECONDS = 0.025;

    static CrossFit of(SlidingDecoder decoder, Windows windows, int mostFolds) {
        TrainingSet data = windows.data();
        int count = Math.max(2, Math.min(mostFolds, data.count(true) / windows.ends() / 2));
        // The windows of one stimulus must not fall on both sides.
        double margin =
                decoder.chain().marginSeconds() + decoder.stimuli().hit().length();
        List<Fold> folds = Fold.split(data, count, margin);
        double[] scores = new double[data.trials().size()];
        int[] scoredBy = new int[scores.length];
        Arrays.fill(scores, Double.NaN);
        Arrays.fill(scoredBy, -1);
        boolean[] independent = independent(decoder, windows);
        List<Trace> traces = new ArrayList<>();
        for (int k = 0; k < folds.size(); k++) {
            Fold fold = folds.get(k);
            if (fold.training().rarest() < 2 * windows.ends()) {
                continue;
            }
            Detector detector =
                    new Detector(decoder.chain(), decoder.fitDetector(windows, fold.training(), new Remarks()));
            for (int i : fold.test()) {
                scores[i] = independent[i] ? detector.score(data.trials().get(i)) : Double.NaN;
                scoredBy[i] = Double.isFinite(scores[i]) ? k : -1;
            }
            for (Stretch stretch : fold.testStretches()) {
                traces.add(Trace.scan(decoder, detector, windows, k, stretch));
            }
        }
        HeldOut heldOut = new HeldOut(scores, data.positive(), scoredBy);
        if (Double.isNaN(heldOut.auc())) {
            throw new BadInputException(
                    "The trials cannot be cross-validated: holding out a run or a stretch leaves too few. Record more, with the stimuli spread through each run.");
        }
        return new CrossFit(decoder, windows, folds, traces, heldOut);
    }

    /** Overlapping windows would count as more evidence than they are. */
    private static boolean[] independent(SlidingDecoder decoder, Windows windows) {
        List<Trial> trials = windows.data().trials();
        long length = Nanos.of(decoder.chain().marginSeconds());
        boolean[] kept = new boolean[trials.size()];
        Trial previous = null;
        for (int i = 0; i < kept.length; i++) {
            Trial trial = trials.get(i);
            Optional<Windows.Origin> origin = windows.origin(trial);
            if (origin.isPresent()) {
                kept[i] = origin.get().end() == windows.ends() / 2;
            } else if (previous == null
                    || previous.run() != trial.run()
                    || trial.nanos() - previous.nanos() >= length) {
                kept[i] = true;
                previous = trial;
            }
        }
        return kept;
    }

    List<Run> runs() {
        return windows.data().runs();
    }

    /** Counts hits and false alarms with a threshold for each fold. */
    Tally tally(IntToDoubleFunction thresholdOfFold) {
        return tally(traces, thresholdOfFold);
    }

    /**
     * Returns the threshold for the budget. Muscles' tails are longer than the fitted one, so a wider margin is taken
     * where it is nearly free: where 95% of the stimuli are still hit, on average no more than 25 ms later.
     */
    double threshold(List<Trace> known) {
        double usual = decoder.budget().threshold(known, USUAL_MARGIN);
        Tally early = tally(known, fold -> usual);
        List<Stimulus> stimuli = windows.timetable().of(Stimulus.Role.POSITIVE).stream()
                .filter(s -> known.stream().anyMatch(trace -> trace.stretch().holds(s.run(), s.nanos())))
                .toList();
        for (double margin : WIDER_MARGINS) {
            double wider = decoder.budget().threshold(known, margin);
            Tally late = tally(known, fold -> wider);
            double[] delays = stimuli.stream()
                    .filter(s -> early.hit(s).isPresent() && late.hit(s).isPresent())
                    .mapToDouble(s -> Nanos.toSeconds(
                            late.hit(s).orElseThrow() - early.hit(s).orElseThrow()))
                    .toArray();
            if (delays.length >= Math.max(1, NEARLY_ALL * stimuli.size())
                    && Descriptive.mean(delays) <= AFFORDABLE_SECONDS) {
                return Math.max(usual, wider);
            }
        }
        return usual;
    }

    private Tally tally(List<Trace> known, IntToDoubleFunction thresholdOfFold) {
        Tally tally =
                new Tally(decoder, runs(), windows.timetable(), decoder.budget().hours(known));
        for (Trace trace : known) {
            for (int at : trace.alarms(
                    thresholdOfFold.applyAsDouble(trace.fold()),
                    decoder.budget().refractoryNanos())) {
                tally.add(trace.stretch().run(), trace.nanos()[at]);
            }
        }
        return tally;
    }

    /** Returns for each fold the threshold that the other folds' normal driving gives. */
    double[] thresholdsFromOthers() {
        return IntStream.range(0, folds.size())
                .mapToDouble(k -> threshold(
                        traces.stream().filter(trace -> trace.fold() != k).toList()))
                .toArray();
    }

    /** The trace that holds a time. */
    Optional<Trace> traceAt(int run, long nanos) {
        return traces.stream()
                .filter(trace -> trace.stretch().holds(run, nanos))
                .findFirst();
    }

    /** The held-out score of the step nearest to a time, or NaN. */
    double scoreAt(int run, long nanos) {
        long step = decoder.grid().stepFrom(nanos - decoder.grid().stepNanos() / 2);
        return traceAt(run, decoder.grid().nanosOf(step))
                .map(trace -> trace.scoreAt(step))
                .orElse(Double.NaN);
    }
}
