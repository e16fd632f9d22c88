package dev.headway.decoders.sliding;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Turns scores into detections: one when the score rises to the threshold, and then none for the refractory period. */
final class Alarm {
    private final double threshold;
    private final long refractoryNanos;
    private long quietUntilNanos = Long.MIN_VALUE;
    private boolean armed = true;

    Alarm(double threshold, long refractoryNanos) {
        this.threshold = threshold;
        this.refractoryNanos = refractoryNanos;
    }

    /** Takes the next score. A score that stays high is one detection, however long it lasts. */
    boolean fires(long nanos, double score) {
        if (score < threshold) {
            armed = true;
            return false;
        }
        if (!armed || nanos < quietUntilNanos) {
            return false;
        }
        armed = false;
        quietUntilNanos = nanos + refractoryNanos;
        return true;
    }

    void takeStateOf(Alarm other) {
        quietUntilNanos = other.quietUntilNanos;
        armed = other.armed;
    }

    void writeState(DataOutput out) throws IOException {
        out.writeLong(quietUntilNanos);
        out.writeBoolean(armed);
    }

    void readState(DataInput in) throws IOException {
        quietUntilNanos = in.readLong();
        armed = in.readBoolean();
    }
}
