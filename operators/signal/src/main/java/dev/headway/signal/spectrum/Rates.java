package dev.headway.signal.spectrum;

/** Checks sampling rates. */
final class Rates {
    private Rates() {}

    static double checked(double rateHz) {
        if (!(rateHz > 0 && Double.isFinite(rateHz))) {
            throw new IllegalArgumentException("The rate must be finite and above 0 Hz, but is " + rateHz + " Hz");
        }
        return rateHz;
    }
}
