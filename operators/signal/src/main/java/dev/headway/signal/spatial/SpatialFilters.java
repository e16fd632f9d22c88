package dev.headway.signal.spatial;

import dev.headway.signal.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Spatial filters that need no training data. Each is a new square matrix {@code [outputs][inputs]} over all channels,
 * so they can be multiplied into one. A filter that needs positions passes a channel without one through unchanged.
 */
public final class SpatialFilters {
    private SpatialFilters() {}

    /** Subtracts from every channel, excluded or not, the mean of the channels that are not excluded. */
    public static double[][] averageReference(int channels, int... excluded) {
        boolean[] isExcluded = flags(channels, excluded);
        int[] included =
                IntStream.range(0, channels).filter(c -> !isExcluded[c]).toArray();
        if (included.length == 0) {
            throw new IllegalArgumentException(
                    "An average reference needs at least 1 channel, but has 0 of " + channels);
        }
        double[][] matrix = Matrices.identity(channels);
        for (double[] row : matrix) {
            addMean(row, included, -1);
        }
        return matrix;
    }

    /**
     * Adds to each channel the mean of its nearest neighbours (Khaliliardali and colleagues, 2015), so that a broad
     * potential nearly doubles.
     */
    public static double[][] neighbourSmoothing(Montage montage, int neighbours) {
        return withNeighbours(montage, neighbours, 1);
    }

    /** Subtracts from each channel the mean of its nearest neighbours, which at the rim all lie on one side. */
    public static double[][] laplacian(Montage montage, int neighbours) {
        return withNeighbours(montage, neighbours, -1);
    }

    /**
     * Replaces the bad channels by {@link SphericalSpline} interpolation from the others that have a position. A bad
     * channel without a position cannot be estimated, and is set to zero. No output depends on a bad input.
     */
    public static double[][] interpolation(Montage montage, int... bad) {
        boolean[] isBad = flags(montage.size(), bad);
        double[][] matrix = Matrices.identity(montage.size());
        for (int channel : bad) {
            matrix[channel][channel] = 0;
        }
        int[] to = Arrays.stream(montage.placedChannels()).filter(c -> isBad[c]).toArray();
        if (to.length > 0) {
            int[] from = montage.without(bad).placedChannels();
            place(SphericalSpline.matrix(montage.positions(from), montage.positions(to)), to, from, matrix);
        }
        return matrix;
    }

    /**
     * Keeps the {@code keep} smoothest spatial harmonics (SPHARA; Graichen and colleagues, 2015), by finite elements on
     * the Delaunay triangulation of the channels that have a position.
     */
    public static double[][] sphara(Montage montage, int keep) {
        int[] placed = montage.placedChannels();
        List<Position> positions = montage.positions(placed);
        int[][] triangles = Delaunay.triangulate(positions);
        if (triangles.length == 0) {
            throw new IllegalArgumentException(
                    "SPHARA needs at least 3 channels with positions that are not on one" + " line, but has "
                            + Arrays.stream(placed).mapToObj(montage::name).toList());
        }
        if (keep < 1 || keep > placed.length) {
            throw new IllegalArgumentException("SPHARA can keep from 1 to " + placed.length
                    + " harmonics, one for each channel with a position, but was asked for " + keep);
        }
        List<Vector3D> vertices =
                positions.stream().map(p -> new Vector3D(p.x(), p.y(), p.z())).toList();
        double[][] matrix = Matrices.identity(montage.size());
        place(new Sphara(vertices, triangles).lowPass(keep), placed, placed, matrix);
        return matrix;
    }

    private static double[][] withNeighbours(Montage montage, int neighbours, double weight) {
        double[][] matrix = Matrices.identity(montage.size());
        for (int channel = 0; channel < matrix.length; channel++) {
            addMean(matrix[channel], montage.neighbours(channel, neighbours), weight);
        }
        return matrix;
    }

    private static void addMean(double[] row, int[] channels, double weight) {
        for (int channel : channels) {
            row[channel] += weight / channels.length;
        }
    }

    private static void place(double[][] block, int[] rows, int[] columns, double[][] matrix) {
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                matrix[rows[i]][columns[j]] = block[i][j];
            }
        }
    }

    private static boolean[] flags(int channels, int[] chosen) {
        boolean[] flags = new boolean[Math.max(0, channels)];
        for (int channel : chosen) {
            if (channel < 0 || channel >= channels) {
                throw new IllegalArgumentException(
                        "A channel must be from 0 to " + (channels - 1) + ", but is " + channel);
            }
            flags[channel] = true;
        }
        return flags;
    }
}
