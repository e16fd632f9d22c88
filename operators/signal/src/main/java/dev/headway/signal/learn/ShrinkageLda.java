package dev.headway.signal.learn;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Linear discriminant analysis with a shrunk covariance (Blankertz and colleagues, 2011), on {@code x[n][p]}. With more
 * features than observations it works on the n by n Gram matrix, so the cost is linear in p.
 */
public final class ShrinkageLda {
    private ShrinkageLda() {}

    /** Fits with priors from the class counts; see {@link #fit(double[][], boolean[], Priors)}. */
    public static LinearModel fit(double[][] x, boolean[] positive) {
        return fit(x, positive, Priors.COUNTS);
    }

    /** Centres each row on its class mean, pools the rows, and shrinks once by Ledoit and Wolf's rule. */
    public static LinearModel fit(double[][] x, boolean[] positive, Priors priors) {
        GramSystem pooled = pool(x, positive);
        return fitPooled(x, positive, priors, pooled, LedoitWolf.intensity(pooled.z(), pooled.gram()));
    }

    /** The same with a given shrinkage in {@code [0, 1]}. At 0, a singular covariance is pseudo-inverted. */
    public static LinearModel fit(double[][] x, boolean[] positive, Priors priors, double shrinkage) {
        Checks.between("The shrinkage", 0, 1, shrinkage);
        return fitPooled(x, positive, priors, pool(x, positive), shrinkage);
    }

    /**
     * Standardises each class's features, shrinks their covariance, scales it back, and averages the two by class share,
     * as scikit-learn's {@code shrinkage="auto"} does. The result does not depend on the features' units. A feature that
     * is constant within a class adds no variance for that class, and one that is constant in both gets no weight.
     */
    public static LinearModel fitPerClass(double[][] x, boolean[] positive, Priors priors) {
        int p = check(x, positive);
        double[] diagonal = new double[p];
        List<double[]> rows = new ArrayList<>();
        for (boolean label : new boolean[] {false, true}) {
            double[][] members = Moments.ofClass(x, positive, label);
            double[][] z = Standardizer.fit(members).apply(members);
            // Two rows give an intensity of 0, which would leave the system singular.
            double shrinkage = Math.max(1e-6, LedoitWolf.intensity(z, LargeMatrices.smallerGram(z)));
            double level = Matrices.sumOfSquares(z) / p / x.length;
            Matrices.addScaled(diagonal, shrinkage * level, Moments.variance(members));
            double weight = Math.sqrt((1 - shrinkage) / x.length);
            Collections.addAll(rows, Matrices.scaled(Moments.centred(members), weight));
        }
        // The covariance is diag(diagonal) + rows' rows; dividing by the root of the diagonal makes that a plain ridge.
        double[] scale = Arrays.stream(diagonal)
                .map(d -> d > 0 ? Math.sqrt(d) : Double.POSITIVE_INFINITY)
                .toArray();
        Standardizer unit = new Standardizer(new double[p], scale);
        GramSystem system = GramSystem.of(unit.apply(rows.toArray(double[][]::new)));
        return model(x, positive, priors, gap -> unit.apply(system.solve(1, 1, unit.apply(gap))));
    }

    private static int check(double[][] x, boolean[] positive) {
        int p = Checks.matrix("the features", x);
        Checks.atLeast("The number of features", 1, p);
        Checks.labels(x.length, positive);
        return p;
    }

    private static GramSystem pool(double[][] x, boolean[] positive) {
        check(x, positive);
        return GramSystem.of(Moments.classCentred(x, positive));
    }

    private static LinearModel fitPooled(
            double[][] x, boolean[] positive, Priors priors, GramSystem pooled, double shrinkage) {
        double ridge = shrinkage * Matrices.trace(pooled.gram()) / x.length / x[0].length;
        return model(x, positive, priors, gap -> pooled.solve((1 - shrinkage) / x.length, ridge, gap));
    }

    private static LinearModel model(
            double[][] x, boolean[] positive, Priors priors, UnaryOperator<double[]> inverseCovariance) {
        double[] mean0 = Moments.mean(Moments.ofClass(x, positive, false));
        double[] mean1 = Moments.mean(Moments.ofClass(x, positive, true));
        double[] w = inverseCovariance.apply(Matrices.difference(mean1, mean0));
        return new LinearModel(w, priors.logOdds(positive) - (Matrices.dot(w, mean0) + Matrices.dot(w, mean1)) / 2);
    }
}
