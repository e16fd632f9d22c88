package dev.headway.decoders.frontend;

import dev.headway.signal.filter.CausalFilter;
import dev.headway.signal.filter.Sections;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Second-order sections as a lane's filter. */
public final class SectionFilter implements RowFilter {
    private final CausalFilter filter;

    public SectionFilter(Sections sections, int channels) {
        this(new CausalFilter(sections, channels));
    }

    private SectionFilter(CausalFilter filter) {
        this.filter = filter;
    }

    @Override
    public void step(double[] row) {
        filter.step(row);
    }

    @Override
    public void reset() {
        filter.reset();
    }

    @Override
    public RowFilter copy() {
        return new SectionFilter(filter.copy());
    }

    @Override
    public void writeState(DataOutput out) throws IOException {
        filter.writeState(out);
    }

    @Override
    public void readState(DataInput in) throws IOException {
        filter.readState(in);
    }
}
