package dev.headway.signal.regression;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * The sums of each piece of a {@link FoldLayout}, from one pass over the data and with no design matrix.
 *
 * <p>With evenly spaced lags, block (i + 1, j + 1) of {@code D'D} is block (i, j) plus a few rows at the start of each
 * span and less a few at its end. So only the first row of blocks is summed and kept, and a spatial filter need only be
 * applied to that row and to the edge rows.
 */
final class LaggedSums {
    private static final int CHUNK = 4096;

    private final List<Stretch> stretches;
    private final Lags lags;
    private final FoldLayout layout;
    private final int channels;
    private final int targets;
    // Taken off every sample, so that large offsets cost no precision. Centring cancels them, so they leak nothing.
    private final double[] inputOffset;
    private final double[] targetOffset;
    private final List<Piece> pieces = new ArrayList<>();

    /** For each lag, the products of [inputs at the first lag, targets, 1] with the inputs at that lag. */
    private record Piece(double[][][] products, double[] targetSums, double[] targetSquares) {}

    LaggedSums(List<Stretch> stretches, Lags lags, FoldLayout layout) {
        this.stretches = stretches;
        this.lags = lags;
        this.layout = layout;
        Stretch first = stretches.get(layout.spans(0, 1).get(0).stretch());
        inputOffset = Moments.mean(Arrays.copyOf(first.inputs(), Math.min(CHUNK, first.inputs().length)));
        targetOffset = Moments.mean(Arrays.copyOf(first.targets(), Math.min(CHUNK, first.targets().length)));
        channels = inputOffset.length;
        targets = targetOffset.length;
        Checks.atLeast("The number of channels", 1, channels);
        Checks.atLeast("The number of targets", 1, targets);
        for (int index = 0; index < layout.pieces(); index++) {
            Piece piece = emptyPiece();
            for (Span span : layout.spans(index, index + 1)) {
                for (int from = span.from(); from < span.to(); from += CHUNK) {
                    add(piece, stretches.get(span.stretch()), from, Math.min(span.to(), from + CHUNK));
                }
            }
            pieces.add(piece);
        }
    }

    int channels() {
        return channels;
    }

    int targets() {
        return targets;
    }

    private Piece emptyPiece() {
        return new Piece(
                new double[lags.count()][channels + targets + 1][channels], new double[targets], new double[targets]);
    }

    private void add(Piece piece, Stretch stretch, int from, int to) {
        int reach = lags.last() - lags.first();
        double[][] history = new double[to - from + reach][];
        Arrays.setAll(history, i -> input(stretch, from - lags.last() + i));
        double[][] left = new double[to - from][];
        for (int i = 0; i < left.length; i++) {
            double[] y = stretch.targets()[from + i];
            Checks.size("The number of targets", targets, y.length);
            Checks.finite("The targets", y);
            left[i] = Arrays.copyOf(history[i + reach], channels + targets + 1);
            for (int k = 0; k < targets; k++) {
                double value = y[k] - targetOffset[k];
                left[i][channels + k] = value;
                piece.targetSums[k] += value;
                piece.targetSquares[k] += value * value;
            }
            left[i][channels + targets] = 1;
        }
        double[][][] products = LargeMatrices.shiftedProducts(left, history, lags.step(), lags.count());
        for (int j = 0; j < products.length; j++) {
            Matrices.addScaled(piece.products[j], 1, products[products.length - 1 - j]);
        }
    }

    private double[] input(Stretch stretch, int t) {
        Checks.size("The number of channels", channels, stretch.inputs()[t].length);
        Checks.finite("The inputs", stretch.inputs()[t]);
        return Matrices.difference(stretch.inputs()[t], inputOffset);
    }

    /** Returns the equations of a set of pieces, for the inputs as seen through {@code spatial[outputs][channels]}. */
    NormalEquations equations(BitSet set, double[][] spatial) {
        List<Span> spans = layout.spans(set);
        int rows = spans.stream().mapToInt(Span::length).sum();
        Piece total = total(set);
        int outputs = spatial.length;
        int p = outputs * lags.count();
        double[][] mix = Matrices.transpose(spatial);
        double[][] top = new double[outputs + targets + 1][p];
        for (int j = 0; j < lags.count(); j++) {
            double[][] mixed = Matrices.multiply(total.products[j], mix);
            double[][] block = Matrices.multiply(spatial, Arrays.copyOf(mixed, channels));
            for (int i = 0; i < top.length; i++) {
                System.arraycopy(
                        i < outputs ? block[i] : mixed[i - outputs + channels], 0, top[i], j * outputs, outputs);
            }
        }
        double[] mean = Matrices.scaled(top[outputs + targets], 1.0 / rows);
        double[][] gram = gram(top, spans, mix);
        for (int i = 0; i < p; i++) {
            Matrices.addScaled(gram[i], -rows * mean[i], mean);
        }
        double[][] cross = Arrays.copyOfRange(top, outputs, outputs + targets);
        double[] targetMean = new double[targets];
        for (int k = 0; k < targets; k++) {
            Matrices.addScaled(cross[k], -total.targetSums[k], mean);
            total.targetSquares[k] -= total.targetSums[k] * total.targetSums[k] / rows;
            targetMean[k] = total.targetSums[k] / rows;
        }
        return new NormalEquations(rows, gram, cross, mean, targetMean, total.targetSquares);
    }

    private Piece total(BitSet set) {
        Piece total = emptyPiece();
        set.stream().mapToObj(pieces::get).forEach(piece -> {
            for (int j = 0; j < lags.count(); j++) {
                Matrices.addScaled(total.products[j], 1, piece.products[j]);
            }
            Matrices.addScaled(total.targetSums, 1, piece.targetSums);
            Matrices.addScaled(total.targetSquares, 1, piece.targetSquares);
        });
        return total;
    }

    private double[][] gram(double[][] top, List<Span> spans, double[][] mix) {
        int outputs = Matrices.columns(mix);
        List<double[]> edges = new ArrayList<>();
        List<double[]> signed = new ArrayList<>();
        for (Span span : spans) {
            // Where the span is shorter than a step, the rows that would be both added and taken away are skipped.
            for (int i = 0; i < Math.min(lags.step(), span.length()); i++) {
                double[] head = designRow(stretches.get(span.stretch()), span.from() + i, mix);
                double[] tail = designRow(stretches.get(span.stretch()), span.to() + lags.step() - 1 - i, mix);
                Collections.addAll(edges, head, tail);
                Collections.addAll(signed, head, Matrices.scaled(tail, -1));
            }
        }
        double[][] gram = LargeMatrices.multiply(
                Matrices.transpose(signed.toArray(double[][]::new)), edges.toArray(double[][]::new));
        int p = gram.length;
        System.arraycopy(top, 0, gram, 0, outputs);
        double[] shifted = new double[p];
        for (int i = outputs; i < p; i++) {
            System.arraycopy(gram[i - outputs], 0, shifted, outputs, p - outputs);
            Matrices.addScaled(gram[i], 1, shifted);
            for (int j = 0; j < outputs; j++) {
                gram[i][j] = top[j][i];
            }
        }
        return gram;
    }

    /** Returns row t of the design matrix with its first lag left at zero, since t may lie up to a step past the data. */
    private double[] designRow(Stretch stretch, int t, double[][] mix) {
        int outputs = Matrices.columns(mix);
        double[] row = new double[outputs * lags.count()];
        for (int j = 1; j < lags.count(); j++) {
            System.arraycopy(Matrices.combineRows(mix, input(stretch, t - lags.at(j))), 0, row, j * outputs, outputs);
        }
        return row;
    }

    /** Returns the model on raw inputs for weights {@code [target][p]} that were fitted through {@code spatial}. */
    LaggedModel model(NormalEquations fitted, double[][] weights, double[] lambdas, double[][] spatial) {
        double[][] raw = new double[targets][channels * lags.count()];
        double[] biases = new double[targets];
        for (int k = 0; k < targets; k++) {
            biases[k] = targetOffset[k] + fitted.targetMean()[k] - Matrices.dot(weights[k], fitted.inputMean());
            for (int j = 0; j < lags.count(); j++) {
                double[] atLag = Matrices.combineRows(
                        spatial, Arrays.copyOfRange(weights[k], j * spatial.length, (j + 1) * spatial.length));
                System.arraycopy(atLag, 0, raw[k], j * channels, channels);
                biases[k] -= Matrices.dot(atLag, inputOffset);
            }
        }
        return new LaggedModel(lags, raw, biases, lambdas);
    }
}
