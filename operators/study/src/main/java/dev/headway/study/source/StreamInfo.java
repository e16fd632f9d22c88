package dev.headway.study.source;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The channels of a stream as LSL and XDF describe them, so that a live stream and its recording agree.
 *
 * @param scales the factor for each channel that brings a voltage to microvolts; not copied
 */
public record StreamInfo(List<SourceChannel> channels, double[] scales) {
    /** The type that Headway writes for a channel whose codes are markers already. */
    public static final String TRIGGER = "Trigger";

    private static final Pattern MARKER_TYPE = Pattern.compile("(?i).*(marker|event|trig|stim).*");

    public StreamInfo {
        channels = List.copyOf(channels);
    }

    /**
     * Reads an {@code info} element, whose list of channels may be missing or shorter than {@code count}.
     *
     * @param own whether Headway wrote it, so that nothing need be guessed
     */
    public static StreamInfo read(Xml info, int count, boolean own) {
        Xml desc = info.child("desc");
        List<Xml> described = desc.child("channels").children("channel");
        List<SourceChannel> channels = new ArrayList<>();
        double[] scales = new double[count];
        for (int c = 0; c < count; c++) {
            Xml channel = c < described.size() ? described.get(c) : desc.child("");
            String label = channel.text("label").isEmpty() ? channel.text("name") : channel.text("label");
            scales[c] = ChannelTypes.scale(channel.text("unit"));
            channels.add(channel(label.isEmpty() ? "ch" + (c + 1) : label, channel, info.text("type"), own));
        }
        return new StreamInfo(channels, scales);
    }

    /**
     * Whether a numeric stream holds marker codes. Labs give marker streams any type, so one channel of whole numbers with no rate and no known type counts too.
     */
    public static boolean holdsCodes(Xml info, SourceStream stream) {
        boolean looksLikeCodes = stream.rateHz() == 0
                && stream.channels().size() == 1
                && stream.channels().get(0).modality() == null
                && info.text("channel_format").startsWith("int");
        return looksLikeCodes || MARKER_TYPE.matcher(info.text("type")).matches();
    }

    private static SourceChannel channel(String label, Xml channel, String streamType, boolean own) {
        String unit = channel.text("unit");
        if (own && channel.text("type").equals(TRIGGER)) {
            return new SourceChannel(label, unit, Modality.OTHER, true);
        }
        Modality modality = ChannelTypes.modality(channel.text("type"));
        if (modality == null && !own) {
            modality = ChannelTypes.modality(streamType);
            // Amplifiers call their whole stream EEG, with its eye, muscle, trigger and motion channels.
            if (modality == Modality.EEG) {
                modality = withinEeg(label, unit, channel.text("type"));
            }
        }
        return ChannelTypes.of(label, unit, modality);
    }

    private static @Nullable Modality withinEeg(String label, String unit, String type) {
        Modality named = ChannelTypes.modality(label.replaceFirst("(?i)[ _-]*([0-9]+|[xyz])$", ""));
        if (named != null) {
            return named;
        }
        if (type.equalsIgnoreCase("aux") || type.equalsIgnoreCase("misc")) {
            return Modality.OTHER;
        }
        return Voltage.microvoltsPer(unit).isPresent() ? null : unit.isEmpty() ? Modality.EEG : Modality.OTHER;
    }
}
