package dev.headway.flink.actor;

import dev.headway.flink.record.Outgoing;
import dev.headway.schemas.Topic;
import dev.headway.schemas.avro.ProgressCode;
import dev.headway.schemas.avro.SessionProgress;

/**
 * All that stays of a session that has ended, so that late repeats do not reopen it. It does not name the driver.
 *
 * @param state {@code CLOSED} or {@code FAILED}
 * @param endedMillis on the job's wall clock
 */
record Tombstone(ProgressCode state, long position, long events, String reason, long endedMillis) {
    Outgoing report(String session) {
        return Outgoing.of(Topic.PROGRESS, session, new SessionProgress(session, state, position, events, reason));
    }
}
