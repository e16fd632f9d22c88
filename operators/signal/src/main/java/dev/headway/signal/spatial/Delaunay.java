package dev.headway.signal.spatial;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Delaunay triangulation of electrodes in the stereographic projection {@code (x, y) / (1 + z)}: a sweep, then edge
 * flips. Caps are full of points on one line or circle, so the points are rounded to a fine grid on which both
 * geometric tests are exact.
 */
final class Delaunay {
    /** Projected coordinates below 100 then keep the orientation test within a long. */
    private static final double GRID = 1e7;

    private static final int NONE = -1;

    private final long[] x;
    private final long[] y;
    /** {@code apex[a][b]} is the third corner of the triangle to the left of the edge from a to b. */
    private final int[][] apex;

    private record Edge(int from, int to) {}

    private Delaunay(List<Position> points) {
        x = points.stream()
                .mapToLong(p -> Math.round(GRID * p.x() / (1 + p.z())))
                .toArray();
        y = points.stream()
                .mapToLong(p -> Math.round(GRID * p.y() / (1 + p.z())))
                .toArray();
        apex = new int[x.length][x.length];
        Arrays.stream(apex).forEach(row -> Arrays.fill(row, NONE));
    }

    /** Returns anticlockwise triangles over distinct points of a cap; none if they all lie on one line. */
    static int[][] triangulate(List<Position> points) {
        Delaunay mesh = new Delaunay(points);
        mesh.sweep();
        boolean changed = true;
        while (changed) {
            changed = mesh.flipIllegalEdges();
        }
        List<int[]> triangles = new ArrayList<>();
        for (int a = 0; a < points.size(); a++) {
            for (int b = a + 1; b < points.size(); b++) {
                if (mesh.apex[a][b] > a) {
                    triangles.add(new int[] {a, b, mesh.apex[a][b]});
                }
            }
        }
        return triangles.toArray(int[][]::new);
    }

    /** Adds the points from left to right, joining each to the edges of the hull that face it. */
    private void sweep() {
        List<Integer> order = IntStream.range(0, x.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(i -> x[i]).thenComparingLong(i -> y[i]))
                .toList();
        Set<Edge> hull = new LinkedHashSet<>();
        for (int k = 1; k < order.size(); k++) {
            int point = order.get(k);
            List<Edge> facing = hull.stream()
                    .filter(edge -> turn(edge.from(), edge.to(), point) < 0)
                    .toList();
            if (facing.isEmpty()) {
                // All points so far lie on one line, whose two sides are both hull.
                hull.add(new Edge(order.get(k - 1), point));
                hull.add(new Edge(point, order.get(k - 1)));
            }
            for (Edge edge : facing) {
                addTriangle(edge.to(), edge.from(), point);
                hull.remove(edge);
                for (Edge side : List.of(new Edge(edge.from(), point), new Edge(point, edge.to()))) {
                    if (!hull.remove(new Edge(side.to(), side.from()))) {
                        hull.add(side);
                    }
                }
            }
        }
    }

    private boolean flipIllegalEdges() {
        boolean flipped = false;
        for (int a = 0; a < x.length; a++) {
            for (int b = a + 1; b < x.length; b++) {
                int left = apex[a][b];
                int right = apex[b][a];
                if (left != NONE && right != NONE && insideCircle(a, b, left, right)) {
                    apex[a][b] = NONE;
                    apex[b][a] = NONE;
                    addTriangle(a, right, left);
                    addTriangle(b, left, right);
                    flipped = true;
                }
            }
        }
        return flipped;
    }

    private void addTriangle(int a, int b, int c) {
        apex[a][b] = c;
        apex[b][c] = a;
        apex[c][a] = b;
    }

    /** Returns twice the triangle's area, positive if its corners run anticlockwise. */
    private long turn(int a, int b, int c) {
        return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
    }

    private boolean insideCircle(int a, int b, int c, int point) {
        return lifted(point, a, b, c)
                        .add(lifted(point, b, c, a))
                        .add(lifted(point, c, a, b))
                        .signum()
                > 0;
    }

    private BigInteger lifted(int origin, int a, int b, int c) {
        long dx = x[a] - x[origin];
        long dy = y[a] - y[origin];
        return BigInteger.valueOf(dx * dx + dy * dy).multiply(BigInteger.valueOf(turn(origin, b, c)));
    }
}
