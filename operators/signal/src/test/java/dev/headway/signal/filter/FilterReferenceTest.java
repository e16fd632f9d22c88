package dev.headway.signal.filter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headway.testing.ReferenceCase;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;

class FilterReferenceTest {
    @Test
    void designsHaveSciPysFrequencyImpulseAndStepResponses() {
        for (ReferenceCase reference : ReferenceCase.load("filter_design")) {
            Sections sections = design(reference.parameters());
            double rateHz = reference.parameters().path("fs").asDouble();
            reference.check(
                    "response_re_im",
                    Arrays.stream(ReferenceCase.vector(reference.inputs().path("hz")))
                            .mapToObj(hz -> sections.response(hz, rateHz))
                            .flatMapToDouble(h -> DoubleStream.of(h.getReal(), h.getImaginary()))
                            .toArray());
            double[] indices = ReferenceCase.vector(reference.inputs().path("index"));
            double[][] responses = new double[(int) indices[indices.length - 1] + 1][];
            CausalFilter filter = CausalFilter.atRest(sections, 2);
            for (int i = 0; i < responses.length; i++) {
                responses[i] = new double[] {i == 0 ? 1 : 0, 1};
                filter.step(responses[i]);
            }
            reference.check(
                    "impulse",
                    Arrays.stream(indices).map(i -> responses[(int) i][0]).toArray());
            reference.check(
                    "step",
                    Arrays.stream(indices).map(i -> responses[(int) i][1]).toArray());
            reference.check(
                    "pole_radii_sorted",
                    Arrays.stream(sections.biquads())
                            .flatMapToDouble(FilterReferenceTest::poleRadii)
                            .sorted()
                            .toArray());
        }
    }

    @Test
    void causalFilteringMatchesSciPyFromRestAndFromSteadyState() {
        for (ReferenceCase reference : ReferenceCase.load("sosfilt")) {
            Sections sections = design(reference.parameters());
            double[][] rows = input(reference);
            reference.check("from_steady", kept(reference, CausalFilter.apply(sections, rows)));
            Arrays.stream(rows).forEach(CausalFilter.atRest(sections, 1)::step);
            reference.check("from_rest", kept(reference, rows));
        }
    }

    @Test
    void zeroPhaseFilteringMatchesSciPy() {
        for (ReferenceCase reference : ReferenceCase.load("sosfiltfilt")) {
            Sections sections = design(reference.parameters());
            int padding = reference.parameters().path("padlen").asInt();
            reference.check("y", kept(reference, ZeroPhaseFilter.apply(sections, input(reference), padding)));
            if (padding < 100) {
                reference.check("y", kept(reference, ZeroPhaseFilter.apply(sections, input(reference))));
            }
        }
    }

    @Test
    void resamplingMatchesSciPy() {
        for (ReferenceCase reference : ReferenceCase.load("resample_poly")) {
            JsonNode p = reference.parameters();
            reference.check(
                    "y",
                    new PolyphaseResampler(p.path("up").asInt(), p.path("down").asInt()).apply(input(reference)));
        }
    }

    private static DoubleStream poleRadii(Biquad section) {
        Complex root = new Complex(section.a1() * section.a1() - 4 * section.a2()).sqrt();
        return DoubleStream.of(
                root.add(section.a1()).abs() / 2, root.subtract(section.a1()).abs() / 2);
    }

    private static double[][] input(ReferenceCase reference) {
        return ReferenceCase.matrix(reference.inputs().path("x"));
    }

    private static double[] kept(ReferenceCase reference, double[][] rows) {
        int every = reference.parameters().path("every").asInt();
        return IntStream.range(0, rows.length)
                .filter(i -> i % every == 0)
                .mapToDouble(i -> rows[i][0])
                .toArray();
    }

    private static Sections design(JsonNode p) {
        double rateHz = p.path("fs").asDouble();
        if (p.path("family").asText().equals("iirnotch")) {
            return FilterDesign.notch(p.path("w0").asDouble(), p.path("Q").asDouble(), rateHz);
        }
        int order = p.path("N").asInt();
        double[] hz = ReferenceCase.vector(p.path("Wn"));
        double stopDb = p.path("rs").asDouble();
        return switch (p.path("family").asText() + " " + p.path("btype").asText()) {
            case "butter lowpass" -> FilterDesign.butterworthLowPass(order, hz[0], rateHz);
            case "butter highpass" -> FilterDesign.butterworthHighPass(order, hz[0], rateHz);
            case "butter bandpass" -> FilterDesign.butterworthBandPass(order, hz[0], hz[1], rateHz);
            case "cheby2 lowpass" -> FilterDesign.chebyshev2LowPass(order, stopDb, hz[0], rateHz);
            case "ellip bandpass" ->
                FilterDesign.ellipticBandPass(order, p.path("rp").asDouble(), stopDb, hz[0], hz[1], rateHz);
            default -> throw new AssertionError("No design for " + p);
        };
    }
}
