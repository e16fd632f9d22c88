package dev.headway.signal.filter;

import dev.headway.signal.linalg.Checks;
import dev.headway.signal.linalg.Matrices;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * The mean of each channel's last {@code length} samples, the present one included. It delays by {@code (length - 1) /
 * 2} samples, and starts as if its first row had always been the input.
 *
 * <p>Nothing is ever subtracted from a running sum. So rounding errors do not build up, a huge value leaves no trace
 * once it has left the window, and the mean of squares is never negative. Not thread-safe.
 */
public final class TrailingMean {
    private static final int STATE_VERSION = 1;

    /**
     * Time is cut into laps of {@code length} samples. Rows before {@code position} hold this lap's samples; each later
     * row holds the sum of the last lap's samples after that row.
     */
    private final double[][] lap;

    private final double[] sumOfThisLap;
    private int position;
    private boolean started;

    /** Makes a moving average over {@code length} rows of {@code channels} values. */
    public TrailingMean(int length, int channels) {
        if (length < 1) {
            throw new IllegalArgumentException("A moving average needs at least 1 sample, but has " + length);
        }
        Checks.atLeast("The number of channels", 0, channels);
        lap = new double[length][channels];
        sumOfThisLap = new double[channels];
    }

    private TrailingMean(TrailingMean original) {
        lap = Matrices.copy(original.lap);
        sumOfThisLap = original.sumOfThisLap.clone();
        position = original.position;
        started = original.started;
    }

    /** Replaces one sample of every channel by the trailing mean. Allocates nothing. */
    public void step(double[] row) {
        Rows.checkWidth(row, sumOfThisLap.length);
        if (!started) {
            for (double[] slot : lap) {
                System.arraycopy(row, 0, slot, 0, row.length);
            }
            beginLap();
            started = true;
        }
        double[] slot = lap[position];
        double length = lap.length;
        for (int c = 0; c < row.length; c++) {
            double x = row[c];
            sumOfThisLap[c] += x;
            row[c] = (slot[c] + sumOfThisLap[c]) / length;
            slot[c] = x;
        }
        if (++position == lap.length) {
            beginLap();
        }
    }

    /** Replaces one sample of every channel by the trailing mean of absolute values: the rectified envelope. */
    public void stepRectified(double[] row) {
        for (int c = 0; c < row.length; c++) {
            row[c] = Math.abs(row[c]);
        }
        step(row);
    }

    /** Replaces one sample of every channel by the trailing root mean square. */
    public void stepRms(double[] row) {
        for (int c = 0; c < row.length; c++) {
            row[c] *= row[c];
        }
        step(row);
        for (int c = 0; c < row.length; c++) {
            row[c] = Math.sqrt(row[c]);
        }
    }

    private void beginLap() {
        double[] later = sumOfThisLap;
        Arrays.fill(later, 0);
        for (int i = lap.length - 1; i >= 0; i--) {
            double[] slot = lap[i];
            for (int c = 0; c < slot.length; c++) {
                double x = slot[c];
                slot[c] = later[c];
                later[c] += x;
            }
        }
        Arrays.fill(sumOfThisLap, 0);
        position = 0;
    }

    /** Forgets the past: the next row fills the window. Call it after a gap. */
    public void reset() {
        started = false;
    }

    /** Returns a moving average in the same state that shares nothing with this one. */
    public TrailingMean copy() {
        return new TrailingMean(this);
    }

    /** Writes the state, with its version and shape. */
    public void writeState(DataOutput out) throws IOException {
        Rows.writeHeader(out, STATE_VERSION, lap.length, sumOfThisLap.length);
        out.writeBoolean(started);
        if (started) {
            out.writeInt(position);
            Rows.write(lap, out);
            Rows.write(new double[][] {sumOfThisLap}, out);
        }
    }

    /** Takes over the state that a moving average of the same shape wrote; later output is identical. */
    public void readState(DataInput in) throws IOException {
        Rows.checkHeader(in, STATE_VERSION, lap.length, sumOfThisLap.length);
        started = in.readBoolean();
        if (started) {
            position = in.readInt();
            Rows.read(lap, in);
            Rows.read(new double[][] {sumOfThisLap}, in);
        }
    }
}
