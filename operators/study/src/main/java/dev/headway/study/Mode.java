package dev.headway.study;

import java.util.Locale;

/** Whether a result may have read the future. Every result names its mode. */
public enum Mode {
    /** Causal, or with a bounded look-ahead that delays the event. */
    LIVE,
    /** As in the paper, zero-phase filters included. For analysis only. */
    PUBLISHED;

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
