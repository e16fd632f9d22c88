package dev.headway.schemas;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Wall-clock times in records are microseconds since 1970 UTC. */
public final class Micros {
    private Micros() {}

    public static long of(Instant time) {
        return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }

    public static long now() {
        return of(Instant.now());
    }

    public static Instant toInstant(long micros) {
        return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    }
}
