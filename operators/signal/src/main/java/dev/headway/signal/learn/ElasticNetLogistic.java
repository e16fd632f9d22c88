package dev.headway.signal.learn;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Logistic regression that minimises {@code mean log loss + lambda (alpha |w|_1 + (1 - alpha) |w|^2 / 2)} with a free
 * bias (Zou and Hastie, 2005). Features are used as given: standardise them first. scikit-learn's {@code C} is
 * {@code 1 / (n lambda)}.
 *
 * <p>Each round takes one sweep of coordinate descent, which finds the exact zeros and guarantees convergence, and
 * Newton steps on the other weights, which make it quick where features are correlated or the penalty is small.
 */
public final class ElasticNetLogistic {
    private static final int MAX_ROUNDS = 500;
    private static final double TOLERANCE = 1e-12;

    private final double[][] columns;
    private final double[] targets;
    private final double[] means;
    private final int n;
    private double[] weights;
    private double bias;
    private double[] logOdds;

    private ElasticNetLogistic(double[][] x, double[] targets) {
        this.targets = targets;
        n = x.length;
        means = Moments.mean(x);
        columns = Matrices.transpose(Moments.centred(x));
        weights = new double[means.length];
        logOdds = new double[n];
    }

    /** Fits to {@code x[n][p]}; {@code alpha} is 0 for a pure L2 penalty and 1 for the lasso. */
    public static LinearModel fit(double[][] x, boolean[] positive, double lambda, double alpha) {
        return path(x, positive, new double[] {lambda}, alpha).get(0);
    }

    /** Returns a model for each penalty, in the order given. Each starts from that of the next larger penalty. */
    public static List<LinearModel> path(double[][] x, boolean[] positive, double[] lambdas, double alpha) {
        Checks.labels(x.length, positive);
        double[] targets = new double[x.length];
        Arrays.setAll(targets, i -> positive[i] ? 1 : 0);
        return path(x, targets, lambdas, alpha);
    }

    /** The same for target probabilities. */
    static List<LinearModel> path(double[][] x, double[] targets, double[] lambdas, double alpha) {
        Checks.matrix("the features", x);
        Checks.between("Alpha", 0, 1, alpha);
        Arrays.stream(lambdas).forEach(lambda -> Checks.positive("The penalty", lambda));
        ElasticNetLogistic solver = new ElasticNetLogistic(x, targets);
        double[] ascending = Arrays.stream(lambdas).sorted().toArray();
        Map<Double, LinearModel> models = new HashMap<>();
        for (int i = ascending.length - 1; i >= 0; i--) {
            models.put(ascending[i], solver.solve(ascending[i] * alpha, ascending[i] * (1 - alpha)));
        }
        return Arrays.stream(lambdas)
                .mapToObj(lambda -> Objects.requireNonNull(models.get(lambda)))
                .toList();
    }

    private LinearModel solve(double l1, double l2) {
        double value = objective(logOdds, weights, l1, l2);
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double before = value;
            sweep(l1, l2);
            // A step that sets weights to zero falls short of the optimum of the others, so it is repeated without
            // them.
            long nonZero;
            do {
                nonZero = nonZeroWeights();
                value = newtonStep(l1, l2);
            } while (nonZeroWeights() < nonZero);
            if (before - value <= TOLERANCE) {
                break;
            }
        }
        return new LinearModel(weights.clone(), bias - Matrices.dot(weights, means));
    }

    private long nonZeroWeights() {
        return Arrays.stream(weights).filter(weight -> weight != 0).count();
    }

    /** Descends on the quadratic that bounds the loss from above, whose curvature is 1/4. */
    private void sweep(double l1, double l2) {
        double[] residuals = residuals();
        for (int j = 0; j < weights.length; j++) {
            double curvature = Matrices.dot(columns[j], columns[j]) / (4.0 * n);
            double pull = curvature * weights[j] - Matrices.dot(columns[j], residuals);
            double next = Math.abs(pull) <= l1 ? 0 : (pull - Math.copySign(l1, pull)) / (curvature + l2);
            if (next != weights[j]) {
                Matrices.addScaled(residuals, (next - weights[j]) / (4.0 * n), columns[j]);
                Matrices.addScaled(logOdds, next - weights[j], columns[j]);
                weights[j] = next;
            }
        }
    }

    /** Returns the loss's derivative by each observation's log odds. */
    private double[] residuals() {
        double[] residuals = new double[n];
        Arrays.setAll(residuals, i -> (LinearModel.sigmoid(logOdds[i]) - targets[i]) / n);
        return residuals;
    }

    private double newtonStep(double l1, double l2) {
        int[] free =
                IntStream.range(0, weights.length).filter(j -> weights[j] != 0).toArray();
        double[] residuals = residuals();
        double[] curvature = new double[n];
        Arrays.setAll(curvature, i -> {
            double probability = LinearModel.sigmoid(logOdds[i]);
            return Math.max(1e-12, probability * (1 - probability)) / n;
        });
        double total = Arrays.stream(curvature).sum();
        double biasGradient = Arrays.stream(residuals).sum();
        // Centring each column under the curvature takes the free bias out of the system.
        double[] centres = new double[free.length];
        double[] descent = new double[free.length];
        for (int k = 0; k < free.length; k++) {
            int j = free[k];
            centres[k] = Matrices.dot(columns[j], curvature) / total;
            double penalty = l2 * weights[j] + Math.copySign(l1, weights[j]);
            descent[k] = centres[k] * biasGradient - Matrices.dot(columns[j], residuals) - penalty;
        }
        double[][] z = new double[n][free.length];
        for (int i = 0; i < n; i++) {
            double root = Math.sqrt(curvature[i]);
            for (int k = 0; k < free.length; k++) {
                z[i][k] = root * (columns[free[k]][i] - centres[k]);
            }
        }
        // The lasso alone has no ridge to keep the system regular, so it is damped.
        double[] step = free.length == 0 ? descent : GramSystem.of(z).solve(1, Math.max(l2, 1e-3 * l1), descent);
        return search(free, step, centres, -biasGradient / total, l1, l2);
    }

    /** Halves the step until it lowers the objective. Under an L1 penalty a weight stops at zero instead of crossing. */
    private double search(int[] free, double[] step, double[] centres, double biasStep, double l1, double l2) {
        double current = objective(logOdds, weights, l1, l2);
        double firstZero = 1;
        for (int k = 0; k < free.length; k++) {
            if (l1 > 0 && step[k] * weights[free[k]] < 0) {
                firstZero = Math.min(firstZero, -weights[free[k]] / step[k] * (1 + 1e-12));
            }
        }
        double length = 1;
        for (int attempt = 0; attempt < 60; attempt++) {
            double[] trial = weights.clone();
            double trialBias = bias + length * biasStep;
            for (int k = 0; k < free.length; k++) {
                int j = free[k];
                double moved = weights[j] + length * step[k];
                trial[j] = l1 > 0 && moved * weights[j] < 0 ? 0 : moved;
                trialBias -= centres[k] * (trial[j] - weights[j]);
            }
            double[] trialLogOdds = new double[n];
            Arrays.fill(trialLogOdds, trialBias);
            for (int j : free) {
                Matrices.addScaled(trialLogOdds, trial[j], columns[j]);
            }
            double value = objective(trialLogOdds, trial, l1, l2);
            if (value <= current) {
                weights = trial;
                bias = trialBias;
                logOdds = trialLogOdds;
                return value;
            }
            length = length > firstZero ? Math.max(length / 2, firstZero) : length / 2;
        }
        return current;
    }

    private double objective(double[] z, double[] w, double l1, double l2) {
        double loss = 0;
        for (int i = 0; i < n; i++) {
            loss += Math.max(z[i], 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(z[i]))) - targets[i] * z[i];
        }
        double penalty = 0;
        for (double weight : w) {
            penalty += l1 * Math.abs(weight) + l2 * weight * weight / 2;
        }
        return loss / n + penalty;
    }
}
