package dev.headway.signal.filter;

import dev.headway.signal.linalg.Matrices;
import java.util.Arrays;

/**
 * Comes close to zero-phase filtering with a bounded delay. A {@link CausalFilter} runs forward without a break; this
 * is the backward pass over a finite stretch of its output, started from rest at the stretch's last row.
 *
 * <p>A row that lies D seconds before the stretch's end is therefore known D seconds late. On 1/f noise, a Butterworth
 * 1-10 Hz band-pass of order 4 then differs from full zero-phase filtering by about 16% RMS at D = 0.5 s, 6% at 1 s
 * and 1% at 2 s. Lower edges need proportionally longer.
 */
public final class LookAheadFilter {
    private LookAheadFilter() {}

    /**
     * Returns the backward pass as a new array, without the rows that served only as look-ahead.
     *
     * @param sections those of the forward pass
     * @param forwardFiltered {@code [sample][channel]}: the wanted rows, then the look-ahead; not changed
     * @param lookAheadRows how many rows at the end are look-ahead
     */
    public static double[][] apply(Sections sections, double[][] forwardFiltered, int lookAheadRows) {
        int n = forwardFiltered.length;
        if (lookAheadRows < 0 || lookAheadRows > n) {
            throw new IllegalArgumentException(
                    "The look-ahead must be from 0 to the number of rows (" + n + "), but is " + lookAheadRows);
        }
        double[][] rows = Matrices.copy(forwardFiltered);
        CausalFilter filter = CausalFilter.atRest(sections, n == 0 ? 0 : rows[0].length);
        for (int i = n - 1; i >= 0; i--) {
            filter.step(rows[i]);
        }
        return Arrays.copyOf(rows, n - lookAheadRows);
    }
}
