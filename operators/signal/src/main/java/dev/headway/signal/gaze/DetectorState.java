package dev.headway.signal.gaze;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;

/** What the detectors share in keeping and storing their state. */
final class DetectorState {
    /** The time of the last sample, before there is one. */
    static final long NEVER = Long.MIN_VALUE;

    private DetectorState() {}

    static void checkOrder(long lastNanos, long timeNanos) {
        if (timeNanos < lastNanos) {
            throw new IllegalArgumentException("A gaze sample's time must be at least the last one's (" + lastNanos
                    + " ns), but is " + timeNanos + " ns");
        }
    }

    static void checkVersion(DataInput in, int version) throws IOException {
        int found = in.readUnsignedByte();
        if (found != version) {
            throw new IOException("The fixation detector reads state of version " + version + ", but found " + found);
        }
    }

    static <D extends FixationDetector> D copy(FixationDetector from, D to) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            from.writeState(new DataOutputStream(bytes));
            to.readState(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
            return to;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void write(Collection<Sample> samples, DataOutput out) throws IOException {
        out.writeInt(samples.size());
        for (Sample sample : samples) {
            out.writeLong(sample.nanos());
            out.writeDouble(sample.x());
            out.writeDouble(sample.y());
            out.writeBoolean(sample.measured());
            out.writeDouble(sample.weight());
        }
    }

    static void read(Collection<Sample> samples, DataInput in) throws IOException {
        samples.clear();
        for (int left = in.readInt(); left > 0; left--) {
            samples.add(new Sample(in.readLong(), in.readDouble(), in.readDouble(), in.readBoolean(), in.readDouble()));
        }
    }
}
