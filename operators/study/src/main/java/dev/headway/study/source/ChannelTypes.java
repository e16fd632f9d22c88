package dev.headway.study.source;

import dev.headway.study.settings.Spelling;
import org.jspecify.annotations.Nullable;

/** What the types and units that files and devices give their channels mean. */
public final class ChannelTypes {
    private ChannelTypes() {}

    /** Describes a channel whose values are multiplied by {@link #scale} of the same unit. */
    public static SourceChannel of(String label, String unit, @Nullable Modality modality) {
        return new SourceChannel(label, Voltage.microvoltsPer(unit).isPresent() ? Voltage.MICROVOLTS : unit, modality);
    }

    /** The factor that turns a voltage into microvolts, and leaves anything else alone. */
    public static double scale(String unit) {
        return Voltage.microvoltsPer(unit).orElse(1);
    }

    /** Returns the modality of a type as LSL, XDF, BIDS, EDF+ or EEGLAB spell it, or null if the type says nothing. */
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
}
