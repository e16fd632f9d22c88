package dev.headway.signal.learn;

import dev.headway.signal.linalg.LargeMatrices;
import dev.headway.signal.linalg.Matrices;
import dev.headway.signal.linalg.Svd;
import java.util.Arrays;

/** Solves {@code (weight Z'Z + ridge I) w = b} through whichever Gram matrix of {@code Z[n][p]} is smaller. */
record GramSystem(double[][] z, double[][] gram) {

    static GramSystem of(double[][] z) {
        return new GramSystem(z, LargeMatrices.smallerGram(z));
    }

    /** With a ridge too small to tell from rounding, the result is the shortest least-squares solution. */
    double[] solve(double weight, double ridge, double[] b) {
        if (ridge <= 1e-13 * weight * Matrices.trace(gram)) {
            Svd svd = Svd.leading(z, LargeMatrices.eigen(gram), Integer.MAX_VALUE);
            double[] along = Matrices.apply(svd.right(), b);
            Arrays.setAll(along, i -> along[i] / (weight * svd.values()[i] * svd.values()[i]));
            return along.length == 0 ? new double[b.length] : Matrices.combineRows(svd.right(), along);
        }
        double[][] system = Matrices.scaled(gram, weight);
        Matrices.addToDiagonal(system, ridge);
        if (gram.length == b.length) {
            return LargeMatrices.solve(system, b);
        }
        // Woodbury's identity.
        double[] w = Matrices.scaled(b, 1 / ridge);
        double[] dual = LargeMatrices.solve(system, Matrices.apply(z, b));
        Matrices.addScaled(w, -weight / ridge, Matrices.combineRows(z, dual));
        return w;
    }
}
