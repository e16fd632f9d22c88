package dev.headway.devices.simulated;

import dev.headway.study.BadInputException;

/** Something that goes wrong in a simulated run, during {@code [fromSeconds, fromSeconds + seconds)}. */
public sealed interface Fault {
    double fromSeconds();

    /** How long it lasts; infinite for the rest of the run. */
    double seconds();

    default boolean covers(double atSeconds) {
        return atSeconds >= fromSeconds() && atSeconds < fromSeconds() + seconds();
    }

    /** A device loses its samples. The streams are {@code eeg}, {@code emg}, {@code imu}, {@code gaze} and {@code telemetry}. */
    record Dropout(String stream, double fromSeconds, double seconds) implements Fault {
        public Dropout {
            checkSpan("A dropout", fromSeconds, seconds);
        }
    }

    /** An EEG channel, named by its label, wanders and pops by hundreds of microvolts and picks up mains. */
    record LooseElectrode(String channel, double fromSeconds, double seconds) implements Fault {
        public LooseElectrode {
            checkSpan("A loose electrode", fromSeconds, seconds);
        }
    }

    /** Markers are stamped {@code delaySeconds} after what they mark. */
    record LateMarkers(double delaySeconds, double fromSeconds, double seconds) implements Fault {
        public LateMarkers {
            checkSpan("A spell of late markers", fromSeconds, seconds);
            if (!(delaySeconds > 0 && delaySeconds <= 3600)) {
                throw new BadInputException(
                        "Late markers need a delay above 0 and up to 3600 s, not " + delaySeconds + ".");
            }
        }
    }

    private static void checkSpan(String what, double fromSeconds, double seconds) {
        if (!(fromSeconds >= 0 && seconds > 0)) {
            throw new BadInputException(
                    "%s must start at 0 s or later and last more than 0 s, not start at %s and last %s."
                            .formatted(what, fromSeconds, seconds));
        }
    }
}
