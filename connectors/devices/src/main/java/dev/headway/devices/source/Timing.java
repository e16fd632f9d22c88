package dev.headway.devices.source;

/** What a source knows of when its samples were taken. */
public enum Timing {
    /** Only when they arrived, which is never early. */
    ARRIVALS,
    /** The device's own stamps, which may err either way. */
    STAMPS
}
