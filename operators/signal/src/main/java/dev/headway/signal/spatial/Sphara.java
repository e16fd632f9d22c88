package dev.headway.signal.spatial;

import dev.headway.signal.linalg.Eigen;
import dev.headway.signal.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Spatial harmonic analysis (Graichen and colleagues, 2015): the eigenfunctions of the Laplace-Beltrami operator on a
 * mesh, by linear finite elements.
 */
final class Sphara {
    private final double[][] mass;
    /** The basis functions, roughest first, orthonormal under the mass matrix. */
    private final Eigen harmonics;

    Sphara(List<Vector3D> vertices, int[][] triangles) {
        int n = vertices.size();
        mass = new double[n][n];
        double[][] stiffness = new double[n][n];
        for (int[] corners : triangles) {
            Vector3D[] opposite = new Vector3D[3];
            Arrays.setAll(
                    opposite, a -> vertices.get(corners[(a + 2) % 3]).subtract(vertices.get(corners[(a + 1) % 3])));
            double area = opposite[0].crossProduct(opposite[1]).getNorm() / 2;
            for (int a = 0; a < 3; a++) {
                for (int b = 0; b < 3; b++) {
                    stiffness[corners[a]][corners[b]] += opposite[a].dotProduct(opposite[b]) / (4 * area);
                    mass[corners[a]][corners[b]] += area / (a == b ? 6 : 12);
                }
            }
        }
        harmonics = Eigen.generalised(stiffness, mass);
    }

    /** Returns the squared spatial frequencies, ascending. */
    double[] eigenvalues() {
        return Arrays.stream(harmonics.values()).sorted().toArray();
    }

    /** Returns the projection onto the {@code keep} smoothest functions, {@code [vertices][vertices]}. */
    double[][] lowPass(int keep) {
        double[][] kept = Arrays.copyOfRange(harmonics.vectors(), mass.length - keep, mass.length);
        return Matrices.multiply(Matrices.transpose(kept), Matrices.multiply(kept, mass));
    }
}
