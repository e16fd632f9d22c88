package dev.headway.signal.filter;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/** Turns an analogue prototype into digital sections. Edges are warped: {@code tan(pi hz / rateHz)}. */
final class BilinearTransform {
    private static final double REAL_BELOW = 1e-12;

    private BilinearTransform() {}

    static Sections lowPass(Prototype prototype, double edge) {
        return sections(prototype, root -> Stream.of(root.multiply(edge)), List.of(-1.0), 0);
    }

    static Sections highPass(Prototype prototype, double edge) {
        return sections(prototype, root -> Stream.of(root.reciprocal().multiply(edge)), List.of(1.0), Math.PI);
    }

    static Sections bandPass(Prototype prototype, double low, double high) {
        Function<Complex, Stream<Complex>> split = root -> {
            Complex half = root.multiply((high - low) / 2);
            Complex offset = half.multiply(half).subtract(low * high).sqrt();
            return Stream.of(half.add(offset), half.subtract(offset));
        };
        return sections(prototype, split, List.of(-1.0, 1.0), 2 * StrictMath.atan(StrictMath.sqrt(low * high)));
    }

    /**
     * Gives each pair of poles, sharpest first, the nearest zeros left, and each section a gain of 1 in the pass band,
     * so that no signal between sections is much larger or smaller than the input.
     */
    private static Sections sections(
            Prototype prototype,
            Function<Complex, Stream<Complex>> toBand,
            List<Double> imagesOfInfinity,
            double passRadians) {
        List<Complex> zeroRoots = digital(prototype.zeros(), toBand);
        for (int i = prototype.zeros().size(); i < prototype.poles().size(); i++) {
            imagesOfInfinity.forEach(z -> zeroRoots.add(new Complex(z)));
        }
        List<Factor> zeros = factors(zeroRoots);
        List<Factor> poles = factors(digital(prototype.poles(), toBand));
        poles.sort(Comparator.comparingDouble(pole -> -pole.root().abs()));
        List<Biquad> biquads = new ArrayList<>();
        for (Factor pole : poles) {
            Factor zero = zeros.stream()
                    .filter(candidate -> candidate.degree() == pole.degree())
                    .min(Comparator.comparingDouble(
                            candidate -> candidate.root().subtract(pole.root()).abs()))
                    .orElseThrow(BilinearTransform::unstable);
            zeros.remove(zero);
            Biquad biquad = new Biquad(1, zero.c1(), zero.c2(), pole.c1(), pole.c2());
            biquads.add(0, biquad.scaled(1 / biquad.response(passRadians).abs()));
        }
        if (!zeros.isEmpty() || !biquads.stream().allMatch(Biquad::isStable)) {
            throw unstable();
        }
        double sign = Math.signum(
                new Sections(biquads).response(passRadians / Math.PI, 2).getReal());
        biquads.set(0, biquads.get(0).scaled(sign * prototype.gainAtZeroHz()));
        return new Sections(biquads);
    }

    private static IllegalArgumentException unstable() {
        return new IllegalArgumentException("This filter is not stable in double precision: lower its order, or move"
                + " its edges away from 0 Hz and from half the rate");
    }

    private static List<Complex> digital(List<Complex> roots, Function<Complex, Stream<Complex>> toBand) {
        return roots.stream()
                .flatMap(toBand)
                .map(s -> Complex.ONE.add(s).divide(Complex.ONE.subtract(s)))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static List<Factor> factors(List<Complex> roots) {
        List<Factor> factors = new ArrayList<>();
        for (Complex root : roots) {
            if (root.getImaginary() > REAL_BELOW) {
                factors.add(new Factor(
                        2,
                        root,
                        -2 * root.getReal(),
                        root.multiply(root.conjugate()).getReal()));
            }
        }
        double[] real = roots.stream()
                .filter(root -> Math.abs(root.getImaginary()) <= REAL_BELOW)
                .mapToDouble(Complex::getReal)
                .sorted()
                .toArray();
        for (int i = 0; i < real.length; i += 2) {
            factors.add(
                    i + 1 < real.length
                            ? new Factor(2, new Complex(real[i + 1]), -real[i] - real[i + 1], real[i] * real[i + 1])
                            : new Factor(1, new Complex(real[i]), -real[i], 0));
        }
        return factors;
    }

    /** The real polynomial {@code 1 + c1/z + c2/z²}, with one of its roots. */
    private record Factor(int degree, Complex root, double c1, double c2) {}
}
