package dev.headway.signal.spatial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * Spatial harmonic analysis (Graichen and colleagues, 2015): the eigenfunctions of the Laplace-Beltrami operator on a
 * mesh, by linear finite elements.
 */
final class Sphara {
    private final RealMatrix mass;
    private final double[] eigenvalues;
    /** Columns are the basis functions, smoothest first, orthonormal under the mass matrix. */
    private final RealMatrix basis;

    Sphara(List<Vector3D> vertices, int[][] triangles) {
        int n = vertices.size();
        mass = MatrixUtils.createRealMatrix(n, n);
        RealMatrix stiffness = MatrixUtils.createRealMatrix(n, n);
        for (int[] corners : triangles) {
            Vector3D[] opposite = new Vector3D[3];
            Arrays.setAll(
                    opposite, a -> vertices.get(corners[(a + 2) % 3]).subtract(vertices.get(corners[(a + 1) % 3])));
            double area = opposite[0].crossProduct(opposite[1]).getNorm() / 2;
            for (int a = 0; a < 3; a++) {
                for (int b = 0; b < 3; b++) {
                    stiffness.addToEntry(corners[a], corners[b], opposite[a].dotProduct(opposite[b]) / (4 * area));
                    mass.addToEntry(corners[a], corners[b], area / (a == b ? 6 : 12));
                }
            }
        }
        RealMatrix whiten = MatrixUtils.inverse(new CholeskyDecomposition(mass).getLT());
        RealMatrix reduced = whiten.transpose().multiply(stiffness).multiply(whiten);
        EigenDecomposition eigen =
                new EigenDecomposition(reduced.add(reduced.transpose()).scalarMultiply(0.5));
        int[] ascending = IntStream.range(0, n).map(i -> n - 1 - i).toArray();
        eigenvalues =
                Arrays.stream(ascending).mapToDouble(eigen::getRealEigenvalue).toArray();
        basis = whiten.multiply(eigen.getV()).getSubMatrix(IntStream.range(0, n).toArray(), ascending);
    }

    /** Returns the squared spatial frequencies, ascending. */
    double[] eigenvalues() {
        return eigenvalues.clone();
    }

    /** Returns the projection onto the {@code keep} smoothest functions, {@code [vertices][vertices]}. */
    double[][] lowPass(int keep) {
        RealMatrix kept = basis.getSubMatrix(0, eigenvalues.length - 1, 0, keep - 1);
        return kept.multiply(kept.transpose().multiply(mass)).getData();
    }
}
