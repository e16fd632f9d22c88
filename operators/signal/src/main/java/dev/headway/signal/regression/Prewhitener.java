package dev.headway.signal.regression;

import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One short filter that flattens the spectrum which the directions of a multichannel signal have in common. */
final class Prewhitener {
    private static final int ORDER = 4;

    /** White noise that is assumed on top, as a share of the power, so that a filter's stop band is not blown up. */
    private static final double FLOOR = 0.003;

    private static final int MOST_WINDOWS = 1000;

    private final double[] coefficients;

    private Prewhitener(double[] coefficients) {
        this.coefficients = coefficients;
    }

    /** Fits an autoregressive model to the spatially whitened pieces, so that a few large artefacts do not decide it. */
    static Prewhitener fit(List<double[][]> pieces) {
        int stride = 1 + pieces.stream().mapToInt(piece -> piece.length).sum() / MOST_WINDOWS;
        double[][][] lagged = new double[ORDER + 1][][];
        for (int lag = 0; lag <= ORDER; lag++) {
            int back = lag;
            lagged[lag] = Moments.centred(pieces.stream()
                    .flatMap(piece -> IntStream.iterate(ORDER, t -> t < piece.length, t -> t + stride)
                            .mapToObj(t -> piece[t - back]))
                    .toArray(double[][]::new));
        }
        double[][] all = Stream.of(lagged).flatMap(Stream::of).toArray(double[][]::new);
        double[][] whitener = LargeMatrices.eigen(LargeMatrices.gram(all)).whitener();
        if (whitener.length == 0) {
            return new Prewhitener(new double[ORDER]);
        }
        double[][] mix = Matrices.transpose(whitener);
        double[][] flat = Stream.of(lagged)
                .map(rows -> Stream.of(LargeMatrices.multiply(rows, mix))
                        .flatMapToDouble(DoubleStream::of)
                        .toArray())
                .toArray(double[][]::new);
        double[][] past = new double[ORDER][ORDER];
        double[] present = new double[ORDER];
        for (int i = 0; i < ORDER; i++) {
            double[] earlier = flat[i + 1];
            present[i] = Matrices.dot(earlier, flat[0]);
            Arrays.setAll(past[i], j -> Matrices.dot(earlier, flat[j + 1]));
        }
        Matrices.addToDiagonal(past, FLOOR * whitener.length / (ORDER + 1));
        return new Prewhitener(LargeMatrices.solve(past, present));
    }

    /** The rows that the filter uses up at the start of each piece. */
    static int lostRows() {
        return ORDER;
    }

    /** Returns the prediction errors of all pieces, end to end and centred. */
    double[][] apply(List<double[][]> pieces) {
        List<double[]> errors = new ArrayList<>();
        for (double[][] piece : pieces) {
            for (int t = ORDER; t < piece.length; t++) {
                double[] error = piece[t].clone();
                for (int lag = 1; lag <= ORDER; lag++) {
                    Matrices.addScaled(error, -coefficients[lag - 1], piece[t - lag]);
                }
                errors.add(error);
            }
        }
        return Moments.centred(errors.toArray(double[][]::new));
    }
}
