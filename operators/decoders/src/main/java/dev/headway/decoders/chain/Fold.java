package dev.headway.decoders.chain;

import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One split of a training set, with nothing shared between its two sides.
 *
 * @param test the positions of the held-out trials in the set that was split
 * @param testStretches the held-out signal
 */
public record Fold(TrainingSet training, int[] test, List<Stretch> testStretches) {
    /** With fewer runs, holding one out would leave too little to learn from. */
    private static final int FEWEST_RUNS = 3;

    /**
     * Splits into at most {@code count} folds: whole runs where there are three or more, else contiguous stretches with
     * equal numbers of trials. Training stays {@code marginSeconds} clear of the held-out stretch.
     */
    public static List<Fold> split(TrainingSet data, int count, double marginSeconds) {
        List<Trial> trials = data.trials();
        int[] runStarts = IntStream.range(0, trials.size())
                .filter(i -> i == 0 || trials.get(i).run() != trials.get(i - 1).run())
                .toArray();
        int[] starts = runStarts.length >= FEWEST_RUNS
                ? runStarts
                : IntStream.range(0, trials.size()).toArray();
        int folds = Math.min(count, starts.length);
        List<Fold> split = new ArrayList<>();
        for (int k = 0; k < folds; k++) {
            int from = starts[(int) ((long) k * starts.length / folds)];
            int to = k + 1 == folds ? trials.size() : starts[(int) ((k + 1L) * starts.length / folds)];
            split.add(holdOut(data, from, to, Nanos.of(marginSeconds)));
        }
        return split;
    }

    /** Says how {@link #split} divides a set, for results. */
    public static String describe(TrainingSet data) {
        return data.trials().stream().mapToInt(Trial::run).distinct().count() >= FEWEST_RUNS
                ? "by run"
                : "contiguous in time";
    }

    private static Fold holdOut(TrainingSet data, int from, int to, long marginNanos) {
        List<Trial> trials = data.trials();
        Moment start = from == 0 ? new Moment(Integer.MIN_VALUE, 0) : between(trials.get(from - 1), trials.get(from));
        Moment end =
                to == trials.size() ? new Moment(Integer.MAX_VALUE, 0) : between(trials.get(to - 1), trials.get(to));
        List<Stretch> test = new ArrayList<>();
        List<Stretch> training = new ArrayList<>();
        for (Stretch stretch : data.stretches()) {
            add(test, stretch, start.in(stretch), end.in(stretch));
            add(
                    training,
                    stretch,
                    stretch.fromNanos(),
                    start.shifted(-marginNanos).in(stretch));
            add(training, stretch, end.shifted(marginNanos).in(stretch), stretch.toNanos());
        }
        int[] kept = IntStream.range(0, trials.size())
                .filter(i -> (i < from || i >= to)
                        && training.stream()
                                .anyMatch(stretch -> stretch.holds(
                                        trials.get(i).run(), trials.get(i).nanos())))
                .toArray();
        return new Fold(data.select(training, kept), IntStream.range(from, to).toArray(), test);
    }

    private static Moment between(Trial before, Trial after) {
        return before.run() == after.run()
                ? new Moment(after.run(), before.nanos() + (after.nanos() - before.nanos() + 1) / 2)
                : new Moment(after.run(), Long.MIN_VALUE / 2);
    }

    private static void add(List<Stretch> list, Stretch of, long fromNanos, long toNanos) {
        if (toNanos > fromNanos) {
            list.add(new Stretch(of.run(), fromNanos, toNanos));
        }
    }

    /** A point on the line of all runs, laid end to end. */
    private record Moment(int run, long nanos) {
        Moment shifted(long byNanos) {
            return new Moment(run, nanos + byNanos);
        }

        /** The nearest time within a stretch. */
        long in(Stretch stretch) {
            if (run != stretch.run()) {
                return run < stretch.run() ? stretch.fromNanos() : stretch.toNanos();
            }
            return Math.max(stretch.fromNanos(), Math.min(stretch.toNanos(), nanos));
        }
    }
}
