package dev.headway.decoders.chain;

import dev.headway.decoders.frontend.FrontEnd;
import dev.headway.decoders.frontend.Span;
import java.util.Map;

/**
 * A moment to decide about, with access to the frames around it. It never holds the truth.
 *
 * @param run the position of its run among the driver's runs; 0 in a live session
 * @param facts what its trigger knows besides the time, such as a dwell
 */
public record Trial(FrontEnd frames, int run, long nanos, Map<String, Double> facts) {

    public Trial(FrontEnd frames, int run, long nanos) {
        this(frames, run, nanos, Map.of());
    }

    /** Returns a usable window as a new {@code [frame][channel]} array, before any spatial step. */
    public double[][] window(Span span) {
        return frames.lane(span.lane()).window(span.firstFrame(nanos), span.frames());
    }
}
