package dev.headway.signal.filter;

import org.apache.commons.math3.complex.Complex;

/** One section of first or second order, with a0 = 1 and every zero on the unit circle. */
record Biquad(double b0, double b1, double b2, double a1, double a2) {

    Biquad scaled(double gain) {
        return new Biquad(gain * b0, gain * b1, gain * b2, a1, a2);
    }

    double gainAtZeroHz() {
        return (b0 + b1 + b2) / (1 + a1 + a2);
    }

    Complex response(double radiansPerSample) {
        return polynomial(b0, b1, b2, radiansPerSample).divide(polynomial(1, a1, a2, radiansPerSample));
    }

    double groupDelaySamples(double radiansPerSample) {
        // A zero on the unit circle delays every frequency by half a sample.
        double ofZeros = b2 == 0 ? 0.5 : 1;
        Complex ofPoles = polynomial(0, a1, 2 * a2, radiansPerSample).divide(polynomial(1, a1, a2, radiansPerSample));
        return ofZeros - ofPoles.getReal();
    }

    /** Says whether both poles lie inside the unit circle; false if a coefficient is not a number. */
    boolean isStable() {
        return Math.abs(a2) < 1 && Math.abs(a1) < 1 + a2 && Double.isFinite(b0);
    }

    private static Complex polynomial(double c0, double c1, double c2, double w) {
        return new Complex(
                c0 + c1 * StrictMath.cos(w) + c2 * StrictMath.cos(2 * w),
                -c1 * StrictMath.sin(w) - c2 * StrictMath.sin(2 * w));
    }
}
