package dev.headway.recordings.file;

import dev.headway.study.source.Modality;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The types and labels under which files list channels. */
public final class Channels {
    private Channels() {}

    /** Returns the name that XDF gives a modality. */
    public static String type(Modality modality) {
        String name = modality.name();
        return name.length() == 3 ? name : name.charAt(0) + modality.key().substring(1);
    }

    /** Returns the channels of all streams in order, with labels that differ, for formats that have one list. */
    public static List<SourceChannel> ofAllStreams(Recording recording) {
        List<SourceChannel> all = recording.streams().stream()
                .flatMap(stream -> stream.channels().stream())
                .toList();
        return withUniqueLabels(new SourceStream("", 0, all)).channels();
    }

    /** Returns a name for each stream. A session's streams from one device share a name, and go by their modalities. */
    public static List<String> streamNames(Recording recording) {
        List<String> names =
                recording.streams().stream().map(SourceStream::name).toList();
        return recording.streams().stream()
                .map(stream -> {
                    Modality modality = stream.channels().get(0).modality();
                    return modality != null && Collections.frequency(names, stream.name()) > 1
                            ? modality.key()
                            : stream.name();
                })
                .toList();
    }

    /** Gives the second channel called {@code Cz} the label {@code Cz#2}, and so on. */
    static SourceStream withUniqueLabels(SourceStream stream) {
        Set<String> stored = new HashSet<>(stream.labels());
        Map<String, Integer> seen = new HashMap<>();
        List<SourceChannel> channels = new ArrayList<>();
        for (SourceChannel channel : stream.channels()) {
            String label;
            do {
                int count = seen.merge(channel.label(), 1, Integer::sum);
                label = count == 1 ? channel.label() : channel.label() + "#" + count;
            } while (!label.equals(channel.label()) && stored.contains(label));
            channels.add(new SourceChannel(label, channel.unit(), channel.modality(), channel.trigger()));
        }
        return new SourceStream(stream.name(), stream.rateHz(), channels);
    }
}
