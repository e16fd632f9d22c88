package dev.headway.flink.actor;

import dev.headway.schemas.RecordDecoder;
import java.util.Set;

/** The surroundings of an actor that has no broker. */
record NoKafka(Set<String> withdrawnDrivers) implements SessionActor.Surroundings {
    @Override
    public RecordDecoder decoder() {
        return new RecordDecoder();
    }
}
