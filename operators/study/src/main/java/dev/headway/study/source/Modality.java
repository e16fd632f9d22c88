package dev.headway.study.source;

import java.util.Locale;

/** What a channel measures. */
public enum Modality {
    EEG,
    EOG,
    EMG,
    IMU,
    GAZE,
    TELEMETRY,
    /**
     * Boards on the screen: a stream with no regular rate and the channels {@code board}, {@code symbol}, {@code x} and
     * {@code y}. Each row places one board; boards that are visible together share a time.
     */
    BOARDS,
    /** Carried and recorded, but read by no decoder. */
    OTHER;

    /** The modality's name in study files and JSON. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether samples are in microvolts. */
    public boolean isVoltage() {
        return this == EEG || this == EOG || this == EMG;
    }
}
