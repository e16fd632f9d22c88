package dev.headway.replay.record;

import dev.headway.schemas.RecordJson;
import dev.headway.schemas.Topic;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.study.Nanos;

/**
 * An event as a recording holds it.
 *
 * @param lane its topic's position in {@link Topic#EVENTS}
 */
record EventText(int lane, long number, long nanos, String json) {
    static EventText of(String topic, EventRecord event) {
        int lane = Topic.EVENTS.indexOf(Topic.named(topic).orElseThrow());
        return new EventText(
                lane,
                event.getNumber(),
                Nanos.of(event.getDecidedAt()),
                RecordJson.of(event).toString());
    }
}
