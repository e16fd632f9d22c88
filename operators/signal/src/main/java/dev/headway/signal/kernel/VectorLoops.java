package dev.headway.signal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The loops on the JDK's Vector API. It is compiled apart, and nothing refers to it but by its name. */
final class VectorLoops extends Loops {
    private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = LANES.length();
    private static final int STRIP = 3 * WIDTH;

    /** @throws UnsupportedOperationException on a CPU whose vectors are too short to gain anything */
    VectorLoops() {
        if (WIDTH < 4) {
            throw new UnsupportedOperationException("Vectors have only " + WIDTH + " lanes");
        }
    }

    @Override
    public void cascade(double[][] sections, double[][] delays, double[] row) {
        int whole = LANES.loopBound(row.length);
        for (int c = 0; c < whole; c += WIDTH) {
            DoubleVector x = at(row, c);
            for (int k = 0; k < sections.length; k++) {
                double[] section = sections[k];
                double[] s1 = delays[2 * k];
                double[] s2 = delays[2 * k + 1];
                DoubleVector y = x.mul(section[0]).add(at(s1, c));
                x.mul(section[1]).sub(y.mul(section[3])).add(at(s2, c)).intoArray(s1, c);
                x.mul(section[2]).sub(y.mul(section[4])).intoArray(s2, c);
                x = y;
            }
            x.intoArray(row, c);
        }
        if (whole < row.length) {
            cascadeFrom(whole, sections, delays, row);
        }
    }

    @Override
    public void cascade(double[][] sections, double[][] delays, double[][] rows, int from, int to) {
        int channels = rows[from].length;
        if (sections.length % 2 == 1 || channels % WIDTH != 0) {
            for (int i = from; i < to; i++) {
                cascade(sections, delays, rows[i]);
            }
            return;
        }
        for (int k = 0; k < sections.length; k += 2) {
            for (int c = 0; c < channels; c += WIDTH) {
                twoSections(sections, delays, k, c, rows, from, to);
            }
        }
    }

    /** The delays stay in registers while the rows pass. */
    private static void twoSections(
            double[][] sections, double[][] delays, int k, int c, double[][] rows, int from, int to) {
        double p0 = sections[k][0];
        double p1 = sections[k][1];
        double p2 = sections[k][2];
        double p3 = sections[k][3];
        double p4 = sections[k][4];
        double q0 = sections[k + 1][0];
        double q1 = sections[k + 1][1];
        double q2 = sections[k + 1][2];
        double q3 = sections[k + 1][3];
        double q4 = sections[k + 1][4];
        DoubleVector s1 = at(delays[2 * k], c);
        DoubleVector s2 = at(delays[2 * k + 1], c);
        DoubleVector t1 = at(delays[2 * k + 2], c);
        DoubleVector t2 = at(delays[2 * k + 3], c);
        for (int i = from; i < to; i++) {
            DoubleVector x = at(rows[i], c);
            DoubleVector y = x.mul(p0).add(s1);
            s1 = x.mul(p1).sub(y.mul(p3)).add(s2);
            s2 = x.mul(p2).sub(y.mul(p4));
            DoubleVector z = y.mul(q0).add(t1);
            t1 = y.mul(q1).sub(z.mul(q3)).add(t2);
            t2 = y.mul(q2).sub(z.mul(q4));
            z.intoArray(rows[i], c);
        }
        s1.intoArray(delays[2 * k], c);
        s2.intoArray(delays[2 * k + 1], c);
        t1.intoArray(delays[2 * k + 2], c);
        t2.intoArray(delays[2 * k + 3], c);
    }

    /** Lays the matrix out in strips of columns, in the order in which a product reads it. */
    @Override
    public Factor factor(double[][] b) {
        int columns = b.length == 0 ? 0 : b[0].length;
        if (columns < STRIP) {
            return super.factor(b);
        }
        double[][] strips = new double[(columns + STRIP - 1) / STRIP][b.length * STRIP];
        for (int s = 0; s < strips.length; s++) {
            for (int k = 0; k < b.length; k++) {
                System.arraycopy(b[k], firstColumn(s, columns), strips[s], k * STRIP, STRIP);
            }
        }
        return (a, result) -> {
            for (int s = 0; s < strips.length; s++) {
                for (int i = 0; i < a.length; i += 2) {
                    int next = Math.min(i + 1, a.length - 1);
                    multiplyStrip(a[i], a[next], strips[s], result[i], result[next], firstColumn(s, columns));
                }
            }
        };
    }

    /** The last strip overlaps the one before it, so that it is whole. */
    private static int firstColumn(int strip, int columns) {
        return Math.min(strip * STRIP, columns - STRIP);
    }

    /** Six sums stay in registers while the strip passes. */
    private static void multiplyStrip(double[] w, double[] v, double[] strip, double[] sum, double[] other, int j) {
        DoubleVector sum0 = DoubleVector.zero(LANES);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector other0 = sum0;
        DoubleVector other1 = sum0;
        DoubleVector other2 = sum0;
        for (int k = 0; k < w.length; k++) {
            DoubleVector p = DoubleVector.broadcast(LANES, w[k]);
            DoubleVector q = DoubleVector.broadcast(LANES, v[k]);
            DoubleVector x0 = at(strip, k * STRIP);
            DoubleVector x1 = at(strip, k * STRIP + WIDTH);
            DoubleVector x2 = at(strip, k * STRIP + 2 * WIDTH);
            sum0 = sum0.add(x0.mul(p));
            sum1 = sum1.add(x1.mul(p));
            sum2 = sum2.add(x2.mul(p));
            other0 = other0.add(x0.mul(q));
            other1 = other1.add(x1.mul(q));
            other2 = other2.add(x2.mul(q));
        }
        sum0.intoArray(sum, j);
        sum1.intoArray(sum, j + WIDTH);
        sum2.intoArray(sum, j + 2 * WIDTH);
        other0.intoArray(other, j);
        other1.intoArray(other, j + WIDTH);
        other2.intoArray(other, j + 2 * WIDTH);
    }

    private static DoubleVector at(double[] values, int index) {
        return DoubleVector.fromArray(LANES, values, index);
    }
}
