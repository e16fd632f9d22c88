package dev.headway.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.decoders.SessionEngine;
import dev.headway.log.EventCodec;
import dev.headway.log.LogCodec;
import dev.headway.log.LogRecord;
import dev.headway.replay.ReplayPlan;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.schemas.avro.KindCode;
import dev.headway.study.session.ChannelMap;
import dev.headway.study.session.Entry;
import dev.headway.study.session.Playback;
import dev.headway.study.settings.Faults;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Compares what a session left behind with an undisturbed run. */
final class Audit {
    private final Evidence evidence;
    private final NavigableMap<Long, LogRecord> log = new TreeMap<>();
    private final List<String> faults = new ArrayList<>();

    private Audit(Evidence evidence) {
        this.evidence = evidence;
    }

    /** Returns a sentence for each loss or difference. */
    static List<String> faults(Evidence evidence) {
        Audit audit = new Audit(evidence);
        if (audit.logIsWhole()) {
            audit.compareWithSource();
            audit.compareEvents();
            audit.compareRecording();
        }
        return audit.faults;
    }

    /** Fails the test unless every session is whole, and prints how much was compared. */
    static void require(List<Evidence> sessions) {
        sessions.forEach(session ->
                assertThat(faults(session)).as("faults of %s", name(session)).isEmpty());
        List<EventRecord> events =
                sessions.stream().flatMap(session -> session.events().stream()).toList();
        Set<String> decoded = events.stream()
                .filter(event -> event.getKind() != KindCode.ABSTENTION)
                .map(EventRecord::getDriver)
                .collect(Collectors.toSet());
        assertThat(events)
                .as("a driver with no model would have nothing to compare")
                .isNotEmpty()
                .allMatch(event -> decoded.contains(event.getDriver()));
        long distinct = events.stream().map(EventRecord::getId).distinct().count();
        System.out.printf(
                Locale.ROOT,
                "Nothing lost or changed: %d sessions, %d events with %d identical repeats, %d recorded values%n",
                sessions.size(),
                distinct,
                events.size() - distinct,
                sessions.stream()
                        .flatMap(session -> session.recorded().stream())
                        .mapToLong(values -> values.length)
                        .sum());
    }

    private static String name(Evidence session) {
        return session.log().stream()
                .flatMap(record -> record.entry() instanceof Entry.Open open
                        ? Stream.of("session " + open.session() + " of " + open.driver())
                        : Stream.empty())
                .findFirst()
                .orElse("a session with no opening");
    }

    /** A record that Kafka acknowledged and lost leaves a hole, since its publisher does not send it again. */
    private boolean logIsWhole() {
        for (LogRecord record : evidence.log()) {
            LogRecord first = log.putIfAbsent(record.number(), record);
            if (first != null && !same(first.entry(), record.entry())) {
                faults.add("Kafka has two different records " + record.number());
            }
        }
        LongStream.range(0, log.lastKey())
                .filter(number -> !log.containsKey(number))
                .findFirst()
                .ifPresent(number -> faults.add("Kafka lacks record " + number));
        if (!(log.lastEntry().getValue().entry() instanceof Entry.Close)) {
            faults.add("The log does not end with its close");
        }
        return faults.isEmpty();
    }

    /** Plays the simulated drive again, with no Kafka, as far as the session went. */
    private void compareWithSource() {
        ReplayPlan plan = evidence.replayed();
        if (plan == null) {
            return;
        }
        long end = ((Entry.Close) log.lastEntry().getValue().entry()).nanos();
        List<Entry> played = new ArrayList<>();
        ChannelMap map = ChannelMap.of(plan.recording(), plan.study(), new Faults());
        try (Playback playback =
                new Playback(plan.recording(), map, plan.fromNanos(), plan.toNanos(), plan.blockNanos(), played::add)) {
            while (playback.hasNext() && (playback.nowNanos() < end || end >= plan.toNanos())) {
                playback.step();
            }
        }
        List<Entry> stored = log.subMap(1L, log.lastKey()).values().stream()
                .map(LogRecord::entry)
                .filter(entry -> !(entry instanceof Entry.ModelSwitch))
                .toList();
        if (stored.size() != played.size()
                || IntStream.range(0, stored.size()).anyMatch(i -> !same(stored.get(i), played.get(i)))) {
            faults.add("The log's %d entries differ from the source's %d".formatted(stored.size(), played.size()));
        }
    }

    private void compareEvents() {
        Map<String, EventRecord> expected = plainEvents();
        Set<String> missing = new LinkedHashSet<>(expected.keySet());
        for (EventRecord event : evidence.events()) {
            missing.remove(event.getId());
            if (!event.equals(expected.get(event.getId()))) {
                faults.add("An event is " + event + ", and should be " + expected.get(event.getId()));
            }
        }
        missing.forEach(id -> faults.add("Event " + id + " is missing"));
    }

    private Map<String, EventRecord> plainEvents() {
        Map<String, EventRecord> events = new LinkedHashMap<>();
        SessionEngine engine = new SessionEngine(open());
        long sentAtMicros = 0;
        for (LogRecord record : log.tailMap(1L).values()) {
            long sent = record.entry() instanceof Entry.Block ? record.sentAtMicros() : sentAtMicros;
            engine.accept(record.entry(), event -> {
                EventRecord plain = EventCodec.toAvro(event, open(), sent);
                events.put(plain.getId(), plain);
            });
            sentAtMicros = sent;
        }
        return events;
    }

    private void compareRecording() {
        for (int i = 0; i < open().streams().size(); i++) {
            int stream = i;
            float[] stored = Evidence.joined(log.values().stream()
                    .flatMap(record -> record.entry() instanceof Entry.Block block && block.stream() == stream
                            ? Stream.of(block.values())
                            : Stream.empty())
                    .toList());
            float[] recorded = evidence.recorded().get(stream);
            if (!Arrays.equals(stored, recorded)) {
                faults.add("The recording's %d values of stream %d differ from Kafka's %d, first at %d"
                        .formatted(recorded.length, stream, stored.length, Arrays.mismatch(stored, recorded)));
            }
        }
    }

    private Entry.Open open() {
        return (Entry.Open) log.get(0L).entry();
    }

    private static boolean same(Entry a, Entry b) {
        return Arrays.equals(LogCodec.encode(a, 0), LogCodec.encode(b, 0));
    }
}
