package dev.headway.signal.regression;

import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.stats.Descriptive;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Components that correlate with reference signals, told apart by time. An artefact moves with the muscle, limb or eye
 * that makes it, or after it. A brain source that prepares a slow movement correlates with the same references, but it
 * comes first: their future explains it better than their present and past do.
 *
 * <p>Every step is symmetric about half of {@link #SHIFT_SECONDS}, so that overfitting favours neither side. A source
 * counts as leading if it is ahead by more than that half, which leaves room for a limb's lag behind its muscle.
 *
 * @param synchronous the components beyond chance that do not lead, strongest first
 * @param leading the correlation of each component that leads; these are uncorrelated with the synchronous ones
 */
public record Timing(Cca synchronous, double[] leading) {
    private static final double SHIFT_SECONDS = 0.7;
    private static final double NEGLIGIBLE_SHARE = 0.03;
    private static final int BLOCKS = 20;
    private static final double LEAST_T = 1;

    /** Splits a plain fit to these flattened and centred rows. */
    static Timing of(SerialCca fit, double[][] inputs, double[][] references, double rateHz) {
        int shift = (int) Math.max(1, Math.round(SHIFT_SECONDS * rateHz));
        Cca leaders = fit.beyondChance() == 0 ? first(fit.components(), 0) : leaders(inputs, references, shift);
        int count = leaders.correlations().length;
        if (count == 0) {
            return new Timing(first(fit.components(), fit.beyondChance()), new double[0]);
        }
        double[][] without = leaders.cleaningMatrix(count, Matrices.columns(inputs));
        Cca rest = Cca.fit(references, LargeMatrices.multiply(inputs, Matrices.transpose(without)));
        Cca onInputs = new Cca(
                rest.correlations(),
                Matrices.applyToRows(Matrices.transpose(without), rest.filters()),
                rest.patterns());
        return new Timing(first(onInputs, rest.countAbove(fit.chance())), leaders.correlations());
    }

    private static Cca first(Cca cca, int count) {
        return new Cca(
                Arrays.copyOf(cca.correlations(), count),
                Arrays.copyOf(cca.filters(), count),
                Arrays.copyOf(cca.patterns(), count));
    }

    private static Cca leaders(double[][] inputs, double[][] references, int shift) {
        SerialCca both = new SerialCca(inputs, shifted(references, 0, shift), 0, 0);
        Cca related = first(both.components(), both.beyondChance());
        if (related.filters().length == 0) {
            return related;
        }
        double[][] variates = Matrices.applyToRows(related.filters(), inputs);
        double[][] present = shifted(references, -shift, 0);
        double[][] future = shifted(references, shift, 2 * shift);
        double[][] byPresent = unexplained(variates, present);
        double[][] byFuture = unexplained(variates, future);
        double[][] gain = Matrices.gram(byPresent);
        Matrices.addScaled(gain, -1, Matrices.gram(byFuture));
        double[][] mixes = Stream.of(Eigen.of(gain).vectors())
                .takeWhile(mix -> leads(mix, byPresent, byFuture))
                .toArray(double[][]::new);
        if (mixes.length > 0) {
            double[][] byBoth = unexplained(variates, Matrices.sideBySide(present, future));
            mixes = Stream.of(mixes)
                    .filter(mix -> !needsThePresent(left(byPresent, mix), left(byFuture, mix), left(byBoth, mix)))
                    .toArray(double[][]::new);
        }
        return new Cca(
                Stream.of(mixes)
                        .mapToDouble(mix -> Math.sqrt(Math.max(0, 1 - left(byFuture, mix))))
                        .toArray(),
                Matrices.applyToRows(Matrices.transpose(related.filters()), mixes),
                Matrices.applyToRows(Matrices.transpose(related.patterns()), mixes));
    }

    /** Whether the future explains a mix better throughout the recording, and not just in one stretch of it. */
    private static boolean leads(double[] mix, double[][] byPresent, double[][] byFuture) {
        double[] present = Matrices.apply(byPresent, mix);
        double[] future = Matrices.apply(byFuture, mix);
        double[] gains = new double[BLOCKS];
        for (int t = 0; t < present.length; t++) {
            gains[(int) ((long) t * BLOCKS / present.length)] += present[t] * present[t] - future[t] * future[t];
        }
        return Descriptive.mean(gains) > LEAST_T * Descriptive.standardDeviation(gains) / Math.sqrt(BLOCKS);
    }

    /**
     * A gyroscope gives speed, so it explains an angle best from a quarter of a cycle away, even if that angle does not
     * lead. Such a source lies between present and future and needs both, whereas one that leads needs only the future.
     */
    private static boolean needsThePresent(double byPresent, double byFuture, double byBoth) {
        return byFuture - byBoth > Math.max(NEGLIGIBLE_SHARE, (byPresent - byBoth) / 3);
    }

    /** The share of a mix's variance that a regression left. */
    private static double left(double[][] unexplained, double[] mix) {
        double[] values = Matrices.apply(unexplained, mix);
        return Matrices.dot(values, values) / values.length;
    }

    /** Returns the rows at two shifts side by side. The ends wrap round, which keeps the columns centred. */
    private static double[][] shifted(double[][] rows, int first, int second) {
        return Matrices.sideBySide(rotated(rows, first), rotated(rows, second));
    }

    private static double[][] rotated(double[][] rows, int by) {
        double[][] rotated = new double[rows.length][];
        Arrays.setAll(rotated, t -> rows[Math.floorMod(t + by, rows.length)]);
        return rotated;
    }

    /** Returns what least squares on centred {@code x} leaves of centred {@code y}, whatever x's rank and units. */
    private static double[][] unexplained(double[][] y, double[][] x) {
        double[][] whitener = Cca.referenceWhitener(LargeMatrices.gram(x), Matrices.columns(x));
        double[][] cross = Matrices.multiply(Matrices.transpose(y), x);
        double[][] weights = Matrices.multiply(Matrices.applyToRows(whitener, cross), whitener);
        double[][] rest = Matrices.copy(y);
        Matrices.addScaled(rest, -1, Matrices.applyToRows(weights, x));
        // Scaled up by what so many regressors explain by chance.
        return Matrices.scaled(rest, Math.sqrt(x.length / Math.max(1.0, x.length - whitener.length)));
    }
}
