package dev.headway.flink.actor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.flink.record.Incoming;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.study.session.Entry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The events are a pure function of the session's log. */
class ActorEventsTest {
    private final List<Entry> log = Oddball.log("s");
    private final List<Incoming> records = Oddball.records(log);
    private final List<EventRecord> expected = Oddball.plainEvents(log);

    @ParameterizedTest
    @ValueSource(ints = {10, 20, 130, 1000})
    void anyBlockSizeGivesTheEventsOfThePlainEngine(int blockMs) throws Exception {
        try (ActorBench actor = new ActorBench()) {
            actor.feed(Oddball.records(Oddball.log("s", "d1", blockMs, Instant.EPOCH)));

            assertThat(actor.events("s")).isEqualTo(expected);
            assertThat(actor.rejects()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sessions", "eeg", "markers", "telemetry"})
    void aTopicThatComesAfterAllOthersChangesNothing(String topic) throws Exception {
        records.sort(Comparator.comparing(record -> record.topic().equals(topic)));

        try (ActorBench actor = new ActorBench()) {
            assertThat(actor.feed(records).events("s")).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void anyOrderAndAnyRepeatsChangeNothing(int seed) throws Exception {
        records.addAll(List.copyOf(records));
        Collections.shuffle(records, new Random(seed));

        try (ActorBench actor = new ActorBench()) {
            assertThat(actor.feed(records).events("s")).isEqualTo(expected);
        }
    }

    @Test
    void theSpeedOfArrivalChangesNothing() throws Exception {
        try (ActorBench actor = new ActorBench()) {
            for (int from = 0; from < records.size(); from += 37) {
                actor.feed(records.subList(from, Math.min(from + 37, records.size())));
                actor.pass(Duration.ofSeconds(from));
            }

            assertThat(actor.events("s")).isEqualTo(expected);
        }
    }

    @Test
    void laterSamplesChangeNoEarlierEvent() throws Exception {
        log.replaceAll(entry -> entry instanceof Entry.Block block && block.stream() == 0 && block.firstIndex() >= 600
                ? new Entry.Block(0, block.firstIndex(), block.count(), halved(block.values()), block.nanos())
                : entry);
        int earlier = (int)
                expected.stream().filter(event -> event.getDecidedAt() < 6).count();

        try (ActorBench actor = new ActorBench()) {
            List<EventRecord> events = actor.feed(Oddball.records(log)).events("s");

            assertThat(events.subList(0, earlier)).hasSizeGreaterThan(3).isEqualTo(expected.subList(0, earlier));
            assertThat(events).isNotEqualTo(expected);
        }
    }

    /** Epochs overlap from the first second on, so each of the later cuts falls inside one. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5, 211, 402, 613})
    void aCheckpointInMidEpochResumesWithTheSameEvents(int cut) throws Exception {
        List<Incoming> rest = records.subList(cut, records.size());
        List<EventRecord> events = new ArrayList<>();
        OperatorSubtaskState saved;
        try (ActorBench first = new ActorBench()) {
            first.feed(records.subList(0, cut)).feed(rest.subList(3, 30));
            events.addAll(first.events("s"));
            saved = first.checkpointWhileFeeding(rest);
            assertThat(first.events("s")).isEqualTo(expected);
        }

        try (ActorBench second = new ActorBench(ActorLimits.DEFAULT, Set.of(), saved)) {
            second.feed(rest.subList(0, 3)).feed(rest.subList(30, rest.size()));
            events.addAll(second.events("s"));
        }

        assertThat(events).isEqualTo(expected);
    }

    @Test
    void aSilentRigAndARecordingFromYearsAgoDelayNobody() throws Exception {
        List<Incoming> old = Oddball.records(Oddball.log("old", "d2", 20, Instant.parse("2015-03-01T10:00:00Z")));
        List<Incoming> stalled = Oddball.records(Oddball.log("stalled")).subList(0, 100);
        List<Entry> soFar = log.subList(0, log.size() - 60);

        try (ActorBench actor = new ActorBench()) {
            actor.feed(stalled).feed(old).feed(Oddball.records(soFar));

            // The clock has not moved and no watermark has come, yet every event that is due is out.
            assertThat(actor.events("s")).isEqualTo(Oddball.plainEvents(soFar));
            assertThat(actor.events("old")).hasSameSizeAs(expected);
        }
    }

    private static float[] halved(float[] values) {
        float[] halved = values.clone();
        for (int i = 0; i < halved.length; i++) {
            halved[i] /= 2;
        }
        return halved;
    }
}
