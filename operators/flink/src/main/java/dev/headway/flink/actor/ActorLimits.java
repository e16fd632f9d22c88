package dev.headway.flink.actor;

import dev.headway.log.Mailbox;
import java.io.Serializable;
import java.time.Duration;

/**
 * How much an actor holds, and how long it waits. The times are the job's own wall clock, and count from when the
 * session last moved on; none of them changes an event.
 *
 * @param mailboxBytes how much may wait for an earlier record before the session fails
 * @param silence until the session is reported as silent
 * @param opening until a session fails for lack of record 0
 * @param longestSpool until a silent session is abandoned; also how long an ended one refuses late repeats
 */
public record ActorLimits(long mailboxBytes, Duration silence, Duration opening, Duration longestSpool)
        implements Serializable {
    public static final ActorLimits DEFAULT = new ActorLimits(
            Mailbox.DEFAULT_CAP_BYTES, Duration.ofSeconds(5), Duration.ofMinutes(1), Duration.ofDays(1));
}
