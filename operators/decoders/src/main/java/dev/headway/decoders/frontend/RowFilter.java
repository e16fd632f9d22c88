package dev.headway.decoders.frontend;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A running filter over all channels of a stream. */
public interface RowFilter {
    /** Filters one sample of every channel in place. */
    void step(double[] row);

    /** Forgets the past: the next row starts the filter in its steady state. */
    void reset();

    RowFilter copy();

    void writeState(DataOutput out) throws IOException;

    void readState(DataInput in) throws IOException;
}
