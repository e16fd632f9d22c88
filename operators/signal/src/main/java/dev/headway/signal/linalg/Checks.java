package dev.headway.signal.linalg;

/** Argument checks of the numerical code; each throws {@link IllegalArgumentException} with the limit and the value. */
public final class Checks {
    private Checks() {}

    /** Requires a length or count to be exactly {@code wanted}. */
    public static void size(String what, int wanted, int found) {
        if (wanted != found) {
            throw new IllegalArgumentException(what + " must be " + wanted + ", but is " + found);
        }
    }

    /** Requires a count to be {@code least} or more. */
    public static void atLeast(String what, long least, long found) {
        if (found < least) {
            throw new IllegalArgumentException(what + " must be at least " + least + ", but is " + found);
        }
    }

    /** Requires a value in {@code [low, high]}. */
    public static void between(String what, double low, double high, double found) {
        if (!(found >= low && found <= high)) {
            throw new IllegalArgumentException(what + " must be between " + low + " and " + high + ", but is " + found);
        }
    }

    /** Requires a finite value above zero. */
    public static void positive(String what, double found) {
        if (!(found > 0 && Double.isFinite(found))) {
            throw new IllegalArgumentException(what + " must be finite and above 0, but is " + found);
        }
    }

    /** Requires finite values. */
    public static void finite(String what, double[] values) {
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new IllegalArgumentException(what + " must be finite, but value " + i + " is " + values[i]);
            }
        }
    }

    /** Requires at least one row, rows of one length and finite values; returns the number of columns. */
    public static int matrix(String what, double[][] x) {
        atLeast("The number of rows of " + what, 1, x.length);
        for (double[] row : x) {
            if (row.length != x[0].length) {
                size("The length of every row of " + what, x[0].length, row.length);
            }
            finite(what, row);
        }
        return x[0].length;
    }

    /** Requires one label for each of {@code count} observations and both classes; returns the number of positives. */
    public static int labels(int count, boolean[] positive) {
        size("The number of labels", count, positive.length);
        int positives = 0;
        for (boolean label : positive) {
            positives += label ? 1 : 0;
        }
        atLeast("The number of positive observations", 1, positives);
        atLeast("The number of negative observations", 1, count - positives);
        return positives;
    }
}
