package dev.headway.signal.regression;

import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.stats.Descriptive;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Components that correlate with reference signals, told apart by time. An artefact moves with the muscle, limb or eye
 * that makes it, or after it. A brain source that prepares a slow movement correlates with the same references, but it
 * comes first: their future explains it better than their present and past do.
 *
 * @param synchronous the components that do not lead, strongest first
 * @param leading the correlation of each component that leads; these are uncorrelated with the synchronous ones
 */
public record Timing(Cca synchronous, double[] leading) {
    /** The present reaches a little ahead, since a trailing envelope and a limb both lag their muscle. */
    private static final double[] PRESENT_SECONDS = {-1, -0.5, 0, 0.2};

    private static final double[] FUTURE_SECONDS = {0.6, 1, 1.4, 1.8};
    private static final int BLOCKS = 20;
    private static final double LEAST_T = 3;

    /** Splits the first {@code count} components of a fit to these centred rows. */
    static Timing of(Cca cca, int count, double[][] inputs, double[][] references, double rateHz) {
        double[][] filters = Arrays.copyOf(cca.filters(), count);
        if (count == 0) {
            return new Timing(new Cca(new double[0], filters, filters), new double[0]);
        }
        double[][] variates = Matrices.applyToRows(filters, inputs);
        double[][] partners = fitted(references, variates);
        double[][] byPresent = unexplained(variates, partners, PRESENT_SECONDS, rateHz);
        double[][] byFuture = unexplained(variates, partners, FUTURE_SECONDS, rateHz);
        double[][] gain = Matrices.gram(byPresent);
        Matrices.addScaled(gain, -1, Matrices.gram(byFuture));
        double[][] directions = Eigen.of(gain).vectors();
        int leaders = 0;
        while (leaders < count && leads(directions[leaders], byPresent, byFuture)) {
            leaders++;
        }
        double[][] shared = new double[count][count];
        for (int i = 0; i < count; i++) {
            shared[i][i] = cca.correlations()[i] * cca.correlations()[i];
        }
        double[] leading = Stream.of(directions)
                .limit(leaders)
                .mapToDouble(direction -> Math.sqrt(Matrices.dot(direction, Matrices.apply(shared, direction))))
                .toArray();
        return new Timing(within(cca, Arrays.copyOfRange(directions, leaders, count), shared), leading);
    }

    /** Returns the canonical components of the subspace that some orthonormal mixes of the components span. */
    private static Cca within(Cca cca, double[][] directions, double[][] shared) {
        if (directions.length == 0) {
            return new Cca(new double[0], directions, directions);
        }
        Eigen solved = Eigen.of(Matrices.congruence(directions, shared));
        double[][] mixes = Matrices.multiply(solved.vectors(), directions);
        return new Cca(
                DoubleStream.of(solved.values()).map(Math::sqrt).toArray(),
                Matrices.multiply(mixes, Arrays.copyOf(cca.filters(), shared.length)),
                Matrices.multiply(mixes, Arrays.copyOf(cca.patterns(), shared.length)));
    }

    /** Whether the future explains a mix better throughout the recording, and not just in one stretch of it. */
    private static boolean leads(double[] direction, double[][] byPresent, double[][] byFuture) {
        double[] present = Matrices.apply(byPresent, direction);
        double[] future = Matrices.apply(byFuture, direction);
        double[] gains = new double[BLOCKS];
        for (int t = 0; t < present.length; t++) {
            gains[(int) ((long) t * BLOCKS / present.length)] += present[t] * present[t] - future[t] * future[t];
        }
        return Descriptive.mean(gains) > LEAST_T * Descriptive.standardDeviation(gains) / Math.sqrt(BLOCKS);
    }

    private static double[][] unexplained(double[][] variates, double[][] partners, double[] seconds, double rateHz) {
        int width = partners[0].length;
        double[][] shifted = new double[partners.length][seconds.length * width];
        for (int t = 0; t < shifted.length; t++) {
            for (int s = 0; s < seconds.length; s++) {
                int at = Math.floorMod(t + Math.round(seconds[s] * rateHz), partners.length);
                System.arraycopy(partners[at], 0, shifted[t], s * width, width);
            }
        }
        double[][] rest = Matrices.copy(variates);
        Matrices.addScaled(rest, -1, fitted(shifted, variates));
        return rest;
    }

    /** Returns the least-squares estimate of centred {@code y} from centred {@code x}, whatever its rank and units. */
    private static double[][] fitted(double[][] x, double[][] y) {
        double[][] whitener = Cca.referenceWhitener(Matrices.gram(x), Matrices.columns(x));
        double[][] cross = Matrices.multiply(Matrices.transpose(y), x);
        return Matrices.applyToRows(Matrices.multiply(Matrices.applyToRows(whitener, cross), whitener), x);
    }
}
