package dev.headway.study.source;

import java.util.List;

/**
 * One device's channels at one rate.
 *
 * @param rateHz the nominal rate, or 0 where the samples come at uneven steps
 */
public record SourceStream(String name, double rateHz, List<SourceChannel> channels) {
    public SourceStream {
        channels = List.copyOf(channels);
    }

    public List<String> labels() {
        return channels.stream().map(SourceChannel::label).toList();
    }
}
