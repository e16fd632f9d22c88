package dev.headway.study.source;

import java.util.Locale;
import java.util.OptionalDouble;

/** The spellings of voltage units. Headway holds every voltage in microvolts. */
public final class Voltage {
    public static final String MICROVOLTS = "uV";

    private Voltage() {}

    /** Returns the microvolts in one of {@code unit}, or nothing if it is no voltage. */
    public static OptionalDouble microvoltsPer(String unit) {
        return switch (unit.strip()
                .toLowerCase(Locale.ROOT)
                .replace("volts", "v")
                .replace("volt", "v")
                .replace(" ", "")) {
            case "v" -> OptionalDouble.of(1e6);
            case "mv", "milliv" -> OptionalDouble.of(1e3);
            case "uv", "µv", "μv", "microv" -> OptionalDouble.of(1);
            case "nv", "nanov" -> OptionalDouble.of(1e-3);
            default -> OptionalDouble.empty();
        };
    }
}
