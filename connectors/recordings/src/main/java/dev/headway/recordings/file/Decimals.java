package dev.headway.recordings.file;

import java.util.stream.DoubleStream;

/** Parses decimal numbers quickly, whatever the locale. Text that is no number gives NaN. */
public final class Decimals {
    /** Stands for a decimal mark that may be a point or a comma. */
    public static final char EITHER = '\uFFFF';

    private static final int EXACT_POWERS = 22;
    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> power * 10).limit(EXACT_POWERS + 1).toArray();
    private static final long FULL = Long.MAX_VALUE / 10 - 1;

    private Decimals() {}

    /** Parses a header's field, in which a comma can only be the decimal mark. */
    public static double parse(String text) {
        String number = text.strip();
        return parse(number, 0, number.length(), EITHER);
    }

    /** Parses {@code [from, to)} of a line, to within one unit in the last place. */
    public static double parse(String line, int from, int to, char decimalMark) {
        if (from >= to) {
            return Double.NaN;
        }
        char first = line.charAt(from);
        boolean negative = first == '-' || first == '\u2212';
        int at = negative || first == '+' ? from + 1 : from;
        long digits = 0;
        int exponent = 0;
        boolean any = false;
        boolean fraction = false;
        for (; at < to; at++) {
            char c = line.charAt(at);
            if (c >= '0' && c <= '9') {
                any = true;
                if (digits < FULL) {
                    digits = digits * 10 + (c - '0');
                    exponent -= fraction ? 1 : 0;
                } else if (!fraction) {
                    exponent++;
                }
            } else if (!fraction && (decimalMark == EITHER ? c == '.' || c == ',' : c == decimalMark)) {
                fraction = true;
            } else {
                break;
            }
        }
        if (!any) {
            return Double.NaN;
        }
        double value = at == to ? scale(digits, exponent) : withExponent(line, at, to, digits, exponent);
        return negative ? -value : value;
    }

    private static double withExponent(String line, int from, int to, long digits, int exponent) {
        int at = from + 1;
        if (at == to || Character.toLowerCase(line.charAt(from)) != 'e') {
            return Double.NaN;
        }
        int sign = line.charAt(at) == '-' ? -1 : 1;
        at += sign < 0 || line.charAt(at) == '+' ? 1 : 0;
        if (at == to || to - at > 3) {
            return Double.NaN;
        }
        int power = 0;
        for (; at < to; at++) {
            int digit = line.charAt(at) - '0';
            if (digit < 0 || digit > 9) {
                return Double.NaN;
            }
            power = power * 10 + digit;
        }
        return scale(digits, exponent + sign * power);
    }

    private static double scale(long digits, int exponent) {
        if (Math.abs(exponent) > EXACT_POWERS) {
            return Double.parseDouble(digits + "e" + exponent);
        }
        return exponent < 0 ? digits / POWERS[-exponent] : digits * POWERS[exponent];
    }
}
