package dev.headway.signal.stats;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** Upper tail probabilities, computed directly, so that a tiny p keeps its digits. */
final class Tails {
    private Tails() {}

    static double normal(double z) {
        return Erf.erfc(z / Math.sqrt(2)) / 2;
    }

    static double student(double t, double df) {
        double beyond = fisher(t * t, 1, df) / 2;
        return t > 0 ? beyond : 1 - beyond;
    }

    static double fisher(double f, double df1, double df2) {
        if (f == 0 || Double.isInfinite(f)) {
            return f == 0 ? 1 : 0;
        }
        return Beta.regularizedBeta(df2 / (df2 + df1 * f), df2 / 2, df1 / 2);
    }

    static double chiSquare(double x, double df) {
        return Double.isInfinite(x) ? 0 : Gamma.regularizedGammaQ(df / 2, Math.max(0, x) / 2);
    }

    /** Returns where a function that falls over {@code [low, high]} reaches {@code level}. */
    static double solve(DoubleUnaryOperator falling, double level, double low, double high) {
        double below = low;
        double above = high;
        for (int i = 0; i < 60; i++) {
            double middle = (below + above) / 2;
            if (falling.applyAsDouble(middle) > level) {
                below = middle;
            } else {
                above = middle;
            }
        }
        return (below + above) / 2;
    }
}
