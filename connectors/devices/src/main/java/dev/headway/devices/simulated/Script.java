package dev.headway.devices.simulated;

/** Writes what happens in a run, one scene after another. */
interface Script {
    /**
     * Writes the scene that starts at {@code start} seconds, and returns the next one's start. Nothing that it writes may
     * begin more than {@link Timeline#LEAD_SECONDS} before {@code start}; markers and boards come in order of time.
     */
    double write(double start, Timeline timeline);
}
