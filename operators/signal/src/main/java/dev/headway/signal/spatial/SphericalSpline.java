package dev.headway.signal.spatial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** Spherical-spline interpolation (Perrin and colleagues, 1989), of order 4 with 50 Legendre terms. */
public final class SphericalSpline {
    private static final int TERMS = 50;
    private static final double SMOOTHING = 1e-5;

    private SphericalSpline() {}

    /** Returns the matrix {@code [to][from]} that gives the values at {@code to}. Each of its rows sums to 1. */
    public static double[][] matrix(List<Position> from, List<Position> to) {
        int n = from.size();
        if (n == 0) {
            throw new IllegalArgumentException("Interpolation needs at least 1 channel with a position, but has 0");
        }
        double[][] system = new double[n + 1][];
        for (int i = 0; i < n; i++) {
            system[i] = basis(from, from.get(i));
            system[i][i] += SMOOTHING;
        }
        system[n] = new double[n + 1];
        Arrays.fill(system[n], 0, n, 1);
        DecompositionSolver solver = new LUDecomposition(MatrixUtils.createRealMatrix(system)).getSolver();
        // The system is symmetric, so solving it for a target's basis values gives that target's weights.
        return to.stream()
                .map(target -> Arrays.copyOf(
                        solver.solve(new ArrayRealVector(basis(from, target))).toArray(), n))
                .toArray(double[][]::new);
    }

    private static double[] basis(List<Position> from, Position at) {
        return DoubleStream.concat(from.stream().mapToDouble(other -> g(other.dot(at))), DoubleStream.of(1))
                .toArray();
    }

    private static double g(double cosine) {
        double previous = 1;
        double legendre = cosine;
        double sum = 0;
        for (int n = 1; n <= TERMS; n++) {
            double root = (double) n * n * (n + 1) * (n + 1);
            sum += (2 * n + 1) * legendre / (root * root);
            double next = ((2 * n + 1) * cosine * legendre - n * previous) / (n + 1);
            previous = legendre;
            legendre = next;
        }
        return sum / (4 * Math.PI);
    }
}
