package dev.headway.recordings.file;

import dev.headway.study.settings.Spelling;
import dev.headway.study.source.Modality;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import dev.headway.study.source.Voltage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the types, labels and units that files give their channels mean. */
public final class Channels {
    private Channels() {}

    /** Describes a channel whose values are multiplied by {@link #scale} of the same unit. */
    public static SourceChannel of(String label, String unit, @Nullable Modality modality) {
        return new SourceChannel(label, Voltage.microvoltsPer(unit).isPresent() ? Voltage.MICROVOLTS : unit, modality);
    }

    /** The factor that turns a voltage into microvolts, and leaves anything else alone. */
    public static double scale(String unit) {
        return Voltage.microvoltsPer(unit).orElse(1);
    }

    /** Returns the modality of a type as XDF, BIDS, EDF+ or EEGLAB spell it, or null if the type says nothing. */
    public static @Nullable Modality modality(String type) {
        return switch (Spelling.fold(type)) {
            case "eeg" -> Modality.EEG;
            case "eog", "heog", "veog" -> Modality.EOG;
            case "emg" -> Modality.EMG;
            case "imu",
                    "acc",
                    "accel",
                    "accelerometer",
                    "acceleration",
                    "angaccel",
                    "gyro",
                    "gyroscope",
                    "magn",
                    "magnetometer",
                    "ornt",
                    "orientation",
                    "mocap",
                    "motion" -> Modality.IMU;
            case "gaze", "eyegaze", "eyetrack", "eyetracker", "eyetracking", "pupil" -> Modality.GAZE;
            case "telemetry", "control", "vehicle" -> Modality.TELEMETRY;
            case "boards" -> Modality.BOARDS;
            case "other",
                    "ecg",
                    "ekg",
                    "resp",
                    "gsr",
                    "eda",
                    "ppg",
                    "temp",
                    "sao2",
                    "audio",
                    "trig",
                    "trigger",
                    "trg",
                    "stim",
                    "marker",
                    "markers",
                    "event",
                    "status",
                    "latency",
                    "sysclock",
                    "ref",
                    "impedance" -> Modality.OTHER;
            default -> null;
        };
    }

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
