package dev.headway.signal.learn;

import dev.headway.signal.linalg.Checks;

/**
 * A random forest (Breiman, 2001): bootstrap samples, Gini impurity, and the root of p candidate features at each split.
 * The nodes of all trees lie in flat arrays, each node followed by its left child.
 *
 * @param roots each tree's first node
 * @param features the feature that each node tests, or -1 at a leaf
 * @param values the threshold, at or below which a node goes left; at a leaf, the share of positives
 * @param rightChildren each node's right child; unused at a leaf
 */
public record RandomForest(int[] roots, int[] features, double[] values, int[] rightChildren) {
    static final int LEAF = -1;

    /** Checks that every path ends at a leaf. */
    public RandomForest {
        Checks.atLeast("The number of trees", 1, roots.length);
        Checks.size("The number of node values", features.length, values.length);
        Checks.size("The number of right children", features.length, rightChildren.length);
        for (int root : roots) {
            Checks.between("A root", 0, features.length - 1, root);
        }
        for (int node = 0; node < features.length; node++) {
            if (features[node] != LEAF) {
                Checks.between("A right child", node + 2, features.length - 1, rightChildren[node]);
            }
        }
    }

    /** Fits to {@code x[n][p]}; the same seed gives the same forest. */
    public static RandomForest fit(double[][] x, boolean[] positive, int trees, int depth, long seed) {
        Checks.atLeast("The number of features", 1, Checks.matrix("the features", x));
        Checks.labels(x.length, positive);
        Checks.atLeast("The number of trees", 1, trees);
        Checks.between("The depth", 1, 100, depth);
        return new ForestGrower(x, positive, seed).grow(trees, depth);
    }

    /** Returns the mean share of positives in the leaves that {@code x} reaches. */
    public double probability(double[] x) {
        double sum = 0;
        for (int root : roots) {
            int node = root;
            while (features[node] != LEAF) {
                Checks.atLeast("The number of features", features[node] + 1L, x.length);
                node = x[features[node]] <= values[node] ? node + 1 : rightChildren[node];
            }
            sum += values[node];
        }
        return sum / roots.length;
    }

    /** Returns the log odds of that share, kept finite by half a tree's vote for each class. */
    public double logOdds(double[] x) {
        double votes = probability(x) * roots.length;
        return StrictMath.log((votes + 0.5) / (roots.length - votes + 0.5));
    }
}
