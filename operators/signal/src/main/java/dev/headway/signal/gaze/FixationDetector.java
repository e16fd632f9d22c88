package dev.headway.signal.gaze;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Finds fixations sample by sample, with bounded state. Not thread-safe. */
public interface FixationDetector {
    /** Takes the next sample, which must not be earlier than the last. It is lost if x or y is not finite. */
    void step(long timeNanos, double x, double y, FixationListener listener);

    /** Takes a sample of both eyes, of which either may be lost. By default the gaze is the mean of those that are not. */
    default void step(
            long timeNanos, double leftX, double leftY, double rightX, double rightY, FixationListener listener) {
        Sample gaze = Sample.of(timeNanos, leftX, leftY).meanWith(Sample.of(timeNanos, rightX, rightY));
        step(timeNanos, gaze.x(), gaze.y(), listener);
    }

    /** Ends the signal, as at a gap or a session's close: reports what is still held, and starts afresh. */
    void finish(FixationListener listener);

    /** Returns a detector in the same state that shares nothing mutable with this one. */
    FixationDetector copy();

    /** Writes the state, with its version but without the settings. */
    void writeState(DataOutput out) throws IOException;

    /** Takes over the state that a detector with the same settings wrote; later reports are identical. */
    void readState(DataInput in) throws IOException;
}
