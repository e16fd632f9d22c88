package dev.headway.devices.lsl;

import dev.headway.study.Nanos;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Catches a sender that stamps with another clock than LSL's, such as Unix time or one that starts at zero, or whose
 * clock is reset. Its stamps are then moved so that the first lies at its arrival.
 */
final class ForeignStamps {
    private static final long JUMP_NANOS = 5 * Nanos.SECOND;
    private static final long MOST_BEHIND_NANOS = 30 * Nanos.SECOND;
    private static final long MOST_AHEAD_NANOS = 3600 * Nanos.SECOND;

    private final Consumer<String> notices;
    private OptionalLong last = OptionalLong.empty();
    private long shiftNanos;
    private boolean reported;

    ForeignStamps(Consumer<String> notices) {
        this.notices = notices;
    }

    long onRigClock(long stampNanos, long arrivalNanos) {
        boolean jumped = last.isEmpty() || Math.abs(stampNanos - last.getAsLong()) > JUMP_NANOS;
        last = OptionalLong.of(stampNanos);
        if (jumped && plausible(stampNanos - arrivalNanos)) {
            shiftNanos = 0;
        } else if (jumped && !plausible(stampNanos + shiftNanos - arrivalNanos)) {
            shiftNanos = arrivalNanos - stampNanos;
            if (!reported) {
                reported = true;
                notices.accept(
                        "Its stamps are not on LSL's clock, so it is lined up by arrival. Stamp with lsl_local_clock.");
            }
        }
        return stampNanos + shiftNanos;
    }

    private static boolean plausible(long aheadNanos) {
        return aheadNanos > -MOST_BEHIND_NANOS && aheadNanos < MOST_AHEAD_NANOS;
    }
}
