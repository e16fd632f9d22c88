package dev.headway.signal.filter;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** An analogue low-pass with its edge at 1 rad/s. It lists both roots of a conjugate pair, and finite zeros only. */
record Prototype(List<Complex> zeros, List<Complex> poles, double gainAtZeroHz) {
    private static final int LANDEN_STEPS = 10;

    static Prototype butterworth(int order) {
        List<Complex> poles = new ArrayList<>();
        for (int k = 1; k <= order; k++) {
            poles.add(new Complex(-StrictMath.sin(angle(k, order)), StrictMath.cos(angle(k, order))));
        }
        return new Prototype(List.of(), poles, 1);
    }

    static Prototype chebyshev2(int order, double stopDb) {
        double mu = asinh(epsilon(stopDb)) / order;
        List<Complex> zeros = new ArrayList<>();
        List<Complex> poles = new ArrayList<>();
        for (int k = 1; k <= order; k++) {
            double sin = StrictMath.sin(angle(k, order));
            double cos = StrictMath.cos(angle(k, order));
            poles.add(new Complex(-StrictMath.sinh(mu) * sin, StrictMath.cosh(mu) * cos).reciprocal());
            if (2 * k - 1 != order) {
                zeros.add(new Complex(0, 1 / cos));
            }
        }
        return new Prototype(zeros, poles, 1);
    }

    /** Evaluates the Jacobi elliptic functions by Landen transformations. */
    static Prototype elliptic(int order, double rippleDb, double stopDb) {
        double e = epsilon(rippleDb);
        double k1 = e / epsilon(stopDb);
        double k = selectivity(order, k1);
        double[] c1 = landen(k1);
        double w = 1 / e;
        for (int i = 1; i <= LANDEN_STEPS; i++) {
            w = 2 * w / ((1 + c1[i]) * (1 + StrictMath.sqrt(1 + c1[i - 1] * c1[i - 1] * w * w)));
        }
        double v = 2 * asinh(w) / (Math.PI * order);
        double[] c = landen(k);
        List<Complex> zeros = new ArrayList<>();
        List<Complex> poles = new ArrayList<>();
        for (int i = 1; i <= order; i++) {
            double u = (2.0 * i - 1) / order;
            poles.add(Complex.I.multiply(cd(u, -v, c)));
            if (2 * i - 1 != order) {
                zeros.add(new Complex(0, 1 / (k * cd(u, 0, c).getReal())));
            }
        }
        return new Prototype(zeros, poles, order % 2 == 1 ? 1 : StrictMath.pow(10, -rippleDb / 20));
    }

    /** Solves the degree equation through the nome q, for the ratio of the pass edge to the stop edge. */
    private static double selectivity(int order, double k1) {
        double q = StrictMath.exp(-Math.PI * agm(StrictMath.sqrt(1 - k1 * k1)) / (order * agm(k1)));
        double numerator = 1;
        double denominator = 1;
        for (int m = 1; m <= 30; m++) {
            numerator += StrictMath.pow(q, m * (m + 1.0));
            denominator += 2 * StrictMath.pow(q, (double) m * m);
        }
        double ratio = numerator / denominator;
        return 4 * StrictMath.sqrt(q) * ratio * ratio;
    }

    /** Returns the arithmetic-geometric mean of 1 and x. */
    private static double agm(double x) {
        double arithmetic = 1;
        double geometric = x;
        for (int i = 0; i < 20; i++) {
            double next = (arithmetic + geometric) / 2;
            geometric = StrictMath.sqrt(arithmetic * geometric);
            arithmetic = next;
        }
        return arithmetic;
    }

    private static double[] landen(double modulus) {
        double[] c = new double[LANDEN_STEPS + 1];
        c[0] = modulus;
        for (int i = 1; i <= LANDEN_STEPS; i++) {
            double root = c[i - 1] / (1 + StrictMath.sqrt(1 - c[i - 1] * c[i - 1]));
            c[i] = root * root;
        }
        return c;
    }

    /** Returns Jacobi's cd of a complex argument in quarter periods. */
    private static Complex cd(double real, double imaginary, double[] landen) {
        double x = real * Math.PI / 2;
        double y = imaginary * Math.PI / 2;
        Complex w = new Complex(StrictMath.cos(x) * StrictMath.cosh(y), -StrictMath.sin(x) * StrictMath.sinh(y));
        for (int i = LANDEN_STEPS; i >= 1; i--) {
            w = w.multiply(1 + landen[i])
                    .divide(w.multiply(w).multiply(landen[i]).add(1));
        }
        return w;
    }

    private static double angle(int k, int order) {
        return Math.PI * (2 * k - 1) / (2 * order);
    }

    private static double epsilon(double decibels) {
        return StrictMath.sqrt(StrictMath.pow(10, decibels / 10) - 1);
    }

    private static double asinh(double x) {
        return StrictMath.log(x + StrictMath.sqrt(x * x + 1));
    }
}
