package dev.headway.decoders.quality;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * For each of several things, how long a condition has lasted. One good second does not end a raised streak, so that a
 * fault on the edge of its threshold does not flicker.
 */
final class Streaks {
    private final int secondsToRaise;
    private final int[] seconds;
    private final boolean[] paused;

    Streaks(int size, int secondsToRaise) {
        this.secondsToRaise = secondsToRaise;
        this.seconds = new int[size];
        this.paused = new boolean[size];
    }

    /** Records that the condition did or did not hold for another {@code elapsed} seconds. */
    void update(int index, boolean holds, long elapsed) {
        boolean forgiven = !holds && elapsed == 1 && raised(index) && !paused[index];
        seconds[index] = holds || forgiven ? (int) Math.min(Integer.MAX_VALUE, seconds[index] + elapsed) : 0;
        paused[index] = forgiven;
    }

    boolean raised(int index) {
        return seconds[index] >= secondsToRaise;
    }

    int seconds(int index) {
        return seconds[index];
    }

    Streaks copy() {
        Streaks copy = new Streaks(seconds.length, secondsToRaise);
        System.arraycopy(seconds, 0, copy.seconds, 0, seconds.length);
        System.arraycopy(paused, 0, copy.paused, 0, paused.length);
        return copy;
    }

    void writeState(DataOutput out) throws IOException {
        for (int i = 0; i < seconds.length; i++) {
            out.writeInt(seconds[i]);
            out.writeBoolean(paused[i]);
        }
    }

    void readState(DataInput in) throws IOException {
        for (int i = 0; i < seconds.length; i++) {
            seconds[i] = in.readInt();
            paused[i] = in.readBoolean();
        }
    }
}
