package dev.headway.signal.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Grows a {@link RandomForest}. Each feature is sorted once; a node then orders its rows by marking their ranks. */
final class ForestGrower {
    private final double[][] x;
    private final boolean[] positive;
    private final SplittableRandom random;
    /** For each feature and row: the value as a sortable float in the high half, the row's rank in the low half. */
    private final long[][] ranked;

    private final int[] featureOrder;
    private final int[] draws;
    private final int[] positiveDraws;
    private final int[] rowAtRank;
    private final long[] marks;
    private final List<Node> nodes = new ArrayList<>();

    private record Node(int feature, double value, int rightChild) {}

    private record Split(int feature, int lastLeftRow, int firstRightRow, double purity) {}

    ForestGrower(double[][] x, boolean[] positive, long seed) {
        this.x = x;
        this.positive = positive;
        random = new SplittableRandom(seed);
        featureOrder = IntStream.range(0, x[0].length).toArray();
        ranked = Arrays.stream(featureOrder).mapToObj(j -> rank(x, j)).toArray(long[][]::new);
        draws = new int[x.length];
        positiveDraws = new int[x.length];
        rowAtRank = new int[x.length];
        marks = new long[(x.length + 63) / 64];
    }

    private static long[] rank(double[][] x, int feature) {
        long[] keys = new long[x.length];
        for (int i = 0; i < keys.length; i++) {
            int bits = Float.floatToRawIntBits((float) x[i][feature] + 0f);
            keys[i] = ((long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32) | i;
        }
        Arrays.sort(keys);
        long[] byRow = new long[keys.length];
        for (int rank = 0; rank < keys.length; rank++) {
            byRow[(int) keys[rank]] = (keys[rank] & 0xFFFFFFFF00000000L) | rank;
        }
        return byRow;
    }

    RandomForest grow(int trees, int depth) {
        int[] roots = new int[trees];
        for (int tree = 0; tree < trees; tree++) {
            Arrays.fill(draws, 0);
            for (int i = 0; i < x.length; i++) {
                draws[random.nextInt(x.length)]++;
            }
            Arrays.setAll(positiveDraws, i -> positive[i] ? draws[i] : 0);
            roots[tree] = addNode(
                    IntStream.range(0, x.length).filter(i -> draws[i] > 0).toArray(), depth);
        }
        return new RandomForest(
                roots,
                nodes.stream().mapToInt(Node::feature).toArray(),
                nodes.stream().mapToDouble(Node::value).toArray(),
                nodes.stream().mapToInt(Node::rightChild).toArray());
    }

    private int addNode(int[] rows, int depthLeft) {
        int total = Arrays.stream(rows).map(i -> draws[i]).sum();
        int positives = Arrays.stream(rows).map(i -> positiveDraws[i]).sum();
        int index = nodes.size();
        nodes.add(new Node(RandomForest.LEAF, (double) positives / total, 0));
        Split split = depthLeft == 0 || positives == 0 || positives == total ? null : bestSplit(rows, total, positives);
        if (split != null) {
            int j = split.feature;
            double above = x[split.firstRightRow][j];
            double threshold = Math.min(x[split.lastLeftRow][j] / 2 + above / 2, Math.nextDown(above));
            addNode(Arrays.stream(rows).filter(i -> x[i][j] <= threshold).toArray(), depthLeft - 1);
            int right =
                    addNode(Arrays.stream(rows).filter(i -> x[i][j] > threshold).toArray(), depthLeft - 1);
            nodes.set(index, new Node(j, threshold, right));
        }
        return index;
    }

    /** Draws features without replacement; one that is constant in this node does not count as a candidate. */
    private @Nullable Split bestSplit(int[] rows, int total, int positives) {
        int candidates = (int) Math.sqrt(featureOrder.length);
        Split best = null;
        for (int k = 0; k < featureOrder.length && candidates > 0; k++) {
            int pick = random.nextInt(k, featureOrder.length);
            int feature = featureOrder[pick];
            featureOrder[pick] = featureOrder[k];
            featureOrder[k] = feature;
            Split split = splitOn(feature, rows, total, positives);
            if (split != null) {
                candidates--;
                best = best == null || split.purity > best.purity ? split : best;
            }
        }
        return best;
    }

    private @Nullable Split splitOn(int feature, int[] rows, int total, int positives) {
        long[] keys = ranked[feature];
        Arrays.fill(marks, 0);
        for (int row : rows) {
            int rank = (int) keys[row];
            rowAtRank[rank] = row;
            marks[rank >> 6] |= 1L << rank;
        }
        double best = -1;
        int bestLeft = 0;
        int bestRight = 0;
        int previous = 0;
        double left = 0;
        double leftPositives = 0;
        for (int word = 0; word < marks.length; word++) {
            for (long bits = marks[word]; bits != 0; bits &= bits - 1) {
                int row = rowAtRank[word * 64 + Long.numberOfTrailingZeros(bits)];
                if (left > 0 && keys[row] >> 32 != keys[previous] >> 32) {
                    // The fall in Gini impurity, up to a factor that is the same throughout the node.
                    double excess = leftPositives * total - left * positives;
                    double balance = left * (total - left);
                    if (excess * excess > best * balance) {
                        best = excess * excess / balance;
                        bestLeft = previous;
                        bestRight = row;
                    }
                }
                left += draws[row];
                leftPositives += positiveDraws[row];
                previous = row;
            }
        }
        return best < 0 ? null : new Split(feature, bestLeft, bestRight, best);
    }
}
