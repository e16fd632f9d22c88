package dev.headway.signal.filter;

import java.util.List;

/**
 * Designs recursive filters with the responses of SciPy's {@code butter}, {@code cheby2}, {@code ellip} and {@code
 * iirnotch}. The order is the low-pass prototype's, so a band-pass of order N has 2N poles. Every CPU designs the same
 * coefficients, bit for bit.
 */
public final class FilterDesign {
    /** The highest order that can be designed. */
    public static final int MAX_ORDER = 20;

    private static final int MAX_DECIBELS = 200;

    private FilterDesign() {}

    /** Returns a Butterworth low-pass that is 3 dB down at {@code edgeHz}. */
    public static Sections butterworthLowPass(int order, double edgeHz, double rateHz) {
        return BilinearTransform.lowPass(Prototype.butterworth(checked(order)), warp(edgeHz, rateHz));
    }

    /** Returns a Butterworth high-pass that is 3 dB down at {@code edgeHz}. */
    public static Sections butterworthHighPass(int order, double edgeHz, double rateHz) {
        return BilinearTransform.highPass(Prototype.butterworth(checked(order)), warp(edgeHz, rateHz));
    }

    /** Returns a Butterworth band-pass that is 3 dB down at both edges. */
    public static Sections butterworthBandPass(int order, double lowHz, double highHz, double rateHz) {
        return bandPass(Prototype.butterworth(checked(order)), lowHz, highHz, rateHz);
    }

    /** Returns a Chebyshev type II low-pass that is at least {@code stopDb} down from {@code stopHz} on. */
    public static Sections chebyshev2LowPass(int order, double stopDb, double stopHz, double rateHz) {
        checkAttenuation(stopDb);
        return BilinearTransform.lowPass(Prototype.chebyshev2(checked(order), stopDb), warp(stopHz, rateHz));
    }

    /** Returns an elliptic band-pass that is at most {@code rippleDb} down between its edges. */
    public static Sections ellipticBandPass(
            int order, double rippleDb, double stopDb, double lowHz, double highHz, double rateHz) {
        checkAttenuation(stopDb);
        if (!(rippleDb > 0 && rippleDb < stopDb)) {
            throw new IllegalArgumentException("The ripple must lie above 0 and below the attenuation (" + stopDb
                    + " dB), but is " + rippleDb + " dB");
        }
        return bandPass(Prototype.elliptic(checked(order), rippleDb, stopDb), lowHz, highHz, rateHz);
    }

    /** Returns a second-order notch at {@code hz}, which is {@code hz / q} wide where it is 3 dB down. */
    public static Sections notch(double hz, double q, double rateHz) {
        checkFrequency(hz, rateHz);
        double lowestQ = 2 * hz / rateHz;
        if (!(q > lowestQ && Double.isFinite(q))) {
            throw new IllegalArgumentException("The notch's Q must be finite and above " + lowestQ + ", but is " + q);
        }
        double w = 2 * Math.PI * hz / rateHz;
        double g = 1 / (1 + StrictMath.tan(w / (2 * q)));
        double middle = -2 * g * StrictMath.cos(w);
        return new Sections(List.of(new Biquad(g, middle, g, middle, 2 * g - 1)));
    }

    private static Sections bandPass(Prototype prototype, double lowHz, double highHz, double rateHz) {
        if (lowHz >= highHz) {
            throw new IllegalArgumentException(
                    "A band's low edge must lie below its high edge (" + highHz + " Hz), but is " + lowHz + " Hz");
        }
        return BilinearTransform.bandPass(prototype, warp(lowHz, rateHz), warp(highHz, rateHz));
    }

    private static double warp(double hz, double rateHz) {
        checkFrequency(hz, rateHz);
        return StrictMath.tan(Math.PI * hz / rateHz);
    }

    private static void checkFrequency(double hz, double rateHz) {
        if (!(rateHz > 0 && Double.isFinite(rateHz))) {
            throw new IllegalArgumentException("The rate must be finite and above 0 Hz, but is " + rateHz + " Hz");
        }
        if (!(hz > 0 && hz < rateHz / 2)) {
            throw new IllegalArgumentException("A filter's frequency must lie above 0 and below half the rate ("
                    + rateHz / 2 + " Hz), but is " + hz + " Hz");
        }
    }

    private static void checkAttenuation(double stopDb) {
        if (!(stopDb > 0 && stopDb <= MAX_DECIBELS)) {
            throw new IllegalArgumentException(
                    "The attenuation must lie above 0 and up to " + MAX_DECIBELS + " dB, but is " + stopDb + " dB");
        }
    }

    private static int checked(int order) {
        if (order < 1 || order > MAX_ORDER) {
            throw new IllegalArgumentException("A filter's order must be from 1 to " + MAX_ORDER + ", but is " + order);
        }
        return order;
    }
}
