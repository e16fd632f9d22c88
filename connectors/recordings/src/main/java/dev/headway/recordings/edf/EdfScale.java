package dev.headway.recordings.edf;

import dev.headway.recordings.file.Text;
import dev.headway.study.BadInputException;
import dev.headway.study.settings.Settings;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * The physical range of a signal that is written, as the header's eight characters can hold it. The lowest integer lies
 * outside the digital range, and marks a missing value.
 */
record EdfScale(double min, double max, int digitalMax) {
    private static final int FIELD = 8;

    /** Whole numbers, such as trigger codes, keep their exact values. */
    static EdfScale of(String label, double least, double most, boolean whole, int width) {
        int digitalMax = (1 << (8 * width - 1)) - 1;
        if (least > most || (whole && Math.max(-least, most) <= 30_000)) {
            return new EdfScale(-digitalMax, digitalMax, digitalMax);
        }
        double min = fit(label, least, RoundingMode.FLOOR);
        return new EdfScale(min, fit(label, most > min ? most : min + 1, RoundingMode.CEILING), digitalMax);
    }

    int digital(float value) {
        return Float.isFinite(value)
                ? (int) Math.round(((value - min) / (max - min) * 2 - 1) * digitalMax)
                : -digitalMax - 1;
    }

    private static double fit(String label, double value, RoundingMode outward) {
        for (int decimals = FIELD - 2; decimals >= 0; decimals--) {
            double rounded =
                    BigDecimal.valueOf(value).setScale(decimals, outward).doubleValue();
            if (Settings.plain(rounded).length() <= FIELD) {
                return rounded;
            }
        }
        throw new BadInputException(
                "Channel %s reaches %s, which an EDF header cannot hold. Write the recording as XDF or BrainVision."
                        .formatted(Text.quote(label), Settings.plain(value)));
    }
}
