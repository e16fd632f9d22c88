package dev.headway.signal.regression;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.stats.Descriptive;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Canonical correlation for slow signals. Minutes of EEG below 3 Hz hold so few independent samples that a large cap
 * correlates well with anything. So both sides first pass one filter that flattens the EEG's spectrum, which makes the
 * patterns generalised least-squares estimates, and chance is measured by shifting one side circularly in time.
 */
public final class SerialCca {
    /** Fewer rows than this cannot be shifted far enough to tell chance. */
    public static final int FEWEST_ROWS = 100;

    private static final int SHIFTS = 10;
    private static final double DEVIATIONS_BEYOND_CHANCE = 4;

    private final double[][] inputs;
    private final double[][] references;
    private final Cca cca;
    private final double chance;

    /**
     * Fits stretches whose inputs are the EEG, and whose targets are the references, in any mix of units.
     *
     * @param inputShrinkage the share of the inputs' mean variance that is added to each one's; 0 for plain CCA
     * @param referenceShrinkage the share of its own variance that is added to each reference's
     * @param smoothedRows the length of a moving sum after the flattening, to leave out what is faster than the
     *     references; 1 for none
     */
    public static SerialCca fit(
            List<Stretch> stretches, double inputShrinkage, double referenceShrinkage, int smoothedRows) {
        Checks.atLeast("The number of rows", FEWEST_ROWS, rows(stretches));
        List<double[][]> eeg = stretches.stream().map(Stretch::inputs).toList();
        Prewhitener prewhitener = Prewhitener.fit(eeg);
        return new SerialCca(
                smoothed(prewhitener.apply(eeg), smoothedRows),
                smoothed(
                        prewhitener.apply(
                                stretches.stream().map(Stretch::targets).toList()),
                        smoothedRows),
                inputShrinkage,
                referenceShrinkage);
    }

    /** Takes rows that are already flattened and centred. */
    SerialCca(double[][] inputs, double[][] references, double inputShrinkage, double referenceShrinkage) {
        this.inputs = inputs;
        this.references = references;
        int count = Matrices.columns(references);
        double[][] joint =
                Matrices.scaled(LargeMatrices.gram(Matrices.sideBySide(references, inputs)), 1.0 / inputs.length);
        double meanVariance = IntStream.range(count, joint.length)
                .mapToDouble(i -> joint[i][i])
                .average()
                .orElseThrow();
        for (int i = 0; i < joint.length; i++) {
            joint[i][i] += i < count ? referenceShrinkage * joint[i][i] : inputShrinkage * meanVariance;
        }
        cca = Cca.fromCovariance(joint, count);
        chance = cca.correlations().length == 0 ? 1 : chance(joint, count);
    }

    private static double[][] smoothed(double[][] rows, int length) {
        double[][] sums = Matrices.copy(rows);
        for (int t = 0; t < rows.length; t++) {
            for (int back = 1; back < length; back++) {
                Matrices.addScaled(sums[t], 1, rows[Math.floorMod(t - back, rows.length)]);
            }
        }
        return sums;
    }

    /** Returns how many rows a fit would have. */
    public static int rows(List<Stretch> stretches) {
        return stretches.stream()
                .mapToInt(stretch -> Math.max(0, stretch.inputs().length - Prewhitener.lostRows()))
                .sum();
    }

    /** Every component. The correlations are those of the flattened signals. */
    public Cca components() {
        return cca;
    }

    /** The correlation that the first component of unrelated signals hardly ever exceeds. */
    public double chance() {
        return chance;
    }

    /** How many components correlate beyond {@link #chance}. */
    public int beyondChance() {
        return cca.countAbove(chance);
    }

    /**
     * Splits the components beyond chance into those that move with the references and those that lead them. It needs a
     * fit without shrinkage.
     */
    public Timing timing(double rateHz) {
        return Timing.of(this, inputs, references, rateHz);
    }

    private double chance(double[][] joint, int count) {
        double[][] left = Matrices.transpose(Matrices.applyToRows(Cca.referenceWhitener(joint, count), references));
        double[][] whitener = LargeMatrices.eigen(Cca.block(joint, count, joint.length, count, joint.length))
                .whitener();
        int rows = inputs.length;
        double[][] shifted = new double[SHIFTS * left.length][rows];
        for (int i = 0; i < shifted.length; i++) {
            int by = (int) ((i / left.length + 1L) * rows / (SHIFTS + 1));
            System.arraycopy(left[i % left.length], by, shifted[i], 0, rows - by);
            System.arraycopy(left[i % left.length], 0, shifted[i], rows - by, by);
        }
        double[][] cross = Matrices.applyToRows(whitener, LargeMatrices.multiply(shifted, inputs));
        double[] largest = new double[SHIFTS];
        for (int s = 0; s < SHIFTS; s++) {
            double[][] part = Arrays.copyOfRange(cross, s * left.length, (s + 1) * left.length);
            largest[s] = Math.sqrt(Eigen.of(LargeMatrices.smallerGram(part)).values()[0]) / rows;
        }
        // A periodic task or one large coincidence can make a single shift correlate, so the spread is a robust one.
        double typical = Descriptive.median(largest);
        double spread = 1.4826
                * Descriptive.median(
                        DoubleStream.of(largest).map(r -> Math.abs(r - typical)).toArray());
        return typical + DEVIATIONS_BEYOND_CHANCE * Math.max(spread, 0.5 / Math.sqrt(rows));
    }
}
