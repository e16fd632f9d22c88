package dev.headway.recordings.stamps;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.OptionalDouble;

/** Recognises the rate that a device was set to from the one that its stamps show. */
final class NominalRates {
    private static final List<Integer> USUAL = List.of(
            10, 20, 25, 30, 32, 40, 50, 52, 60, 64, 90, 100, 120, 125, 128, 160, 200, 220, 240, 250, 256, 300, 400, 500,
            512, 600, 1000, 1024, 1200, 2000, 2048, 2400, 2500, 4000, 4096, 4800, 5000, 8192, 10_000, 16_384);

    private NominalRates() {}

    /** Returns the usual device rate within half a percent, if there is one. */
    static OptionalDouble usual(double measuredHz) {
        return USUAL.stream()
                .mapToDouble(rate -> rate)
                .filter(rate -> Math.abs(measuredHz / rate - 1) < 0.005)
                .findFirst();
    }

    static double nominal(double measuredHz) {
        double whole = Math.rint(measuredHz);
        return Math.abs(measuredHz / whole - 1) < 5e-4
                ? whole
                : usual(measuredHz)
                        .orElse(BigDecimal.valueOf(measuredHz)
                                .round(new MathContext(6))
                                .doubleValue());
    }
}
