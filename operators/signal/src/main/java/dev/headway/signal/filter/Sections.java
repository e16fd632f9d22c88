package dev.headway.signal.filter;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** An immutable cascade of second-order sections in double precision. {@link FilterDesign} makes them. */
public final class Sections {
    private final List<Biquad> biquads;

    Sections(List<Biquad> biquads) {
        this.biquads = List.copyOf(biquads);
    }

    /** Returns the empty cascade, which passes its input unchanged. */
    public static Sections none() {
        return new Sections(List.of());
    }

    /** Returns this cascade followed by {@code next}. */
    public Sections then(Sections next) {
        return new Sections(
                Stream.concat(biquads.stream(), next.biquads.stream()).toList());
    }

    /** Returns the number of sections. */
    public int count() {
        return biquads.size();
    }

    /** Returns the causal filter's frequency response, {@code sum h[n] exp(-2 pi i hz n / rateHz)}. */
    public Complex response(double hz, double rateHz) {
        double radians = radiansPerSample(hz, rateHz);
        Complex product = Complex.ONE;
        for (Biquad biquad : biquads) {
            product = product.multiply(biquad.response(radians));
        }
        return product;
    }

    /** Returns the factor by which the causal filter scales a sine wave's amplitude. */
    public double gain(double hz, double rateHz) {
        return response(hz, rateHz).abs();
    }

    /** Returns how late the envelope of a narrow band around {@code hz} leaves the causal filter. */
    public double groupDelaySeconds(double hz, double rateHz) {
        double radians = radiansPerSample(hz, rateHz);
        double samples = 0;
        for (Biquad biquad : biquads) {
            samples += biquad.groupDelaySamples(radians);
        }
        return samples / rateHz;
    }

    Biquad[] biquads() {
        return biquads.toArray(Biquad[]::new);
    }

    private static double radiansPerSample(double hz, double rateHz) {
        if (!(rateHz > 0 && hz >= 0 && hz <= rateHz / 2)) {
            throw new IllegalArgumentException("The frequency must lie between 0 and half of a positive rate (" + rateHz
                    + " Hz), but is " + hz + " Hz");
        }
        return 2 * Math.PI * hz / rateHz;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sections sections && biquads.equals(sections.biquads);
    }

    @Override
    public int hashCode() {
        return biquads.hashCode();
    }

    @Override
    public String toString() {
        return biquads.toString();
    }
}
