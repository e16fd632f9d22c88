package dev.headway.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.log.LogCodec;
import dev.headway.log.LogRecord;
import dev.headway.log.StoredSession;
import dev.headway.recordings.Recordings;
import dev.headway.replay.ReplayPlan;
import dev.headway.replay.record.RecordingFolder;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.schemas.avro.ProgressCode;
import dev.headway.schemas.avro.SessionProgress;
import dev.headway.study.session.Entry;
import dev.headway.study.session.SessionStream;
import dev.headway.study.source.Recording;
import dev.headway.study.source.Samples;
import dev.headway.study.source.SourceChannel;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What one session left in Kafka and in the recorder's folder. It is read without the mailbox, which is under test.
 *
 * @param log every record that Kafka has, repeats included
 * @param events likewise
 * @param recorded the values of each stream in the recording
 * @param replayed the plan that it was replayed from, or null if a connector published it
 */
record Evidence(List<LogRecord> log, List<EventRecord> events, List<float[]> recorded, ReplayPlan replayed) {

    /** Waits until every session is closed, decoded and recorded, and reads them all. */
    static List<Evidence> collect(KafkaConnection kafka, Path recordings, List<ReplayPlan> replays) {
        List<Entry.Open> sessions = StoredSession.matching(kafka, open -> true).stream()
                .map(StoredSession::open)
                .toList();
        assertThat(sessions.stream().map(Entry.Open::session))
                .containsAll(replays.stream().map(ReplayPlan::session).toList());
        awaitDecoded(kafka, sessions.size());
        Map<String, List<LogRecord>> logs = new HashMap<>();
        Map<String, List<EventRecord>> events = new HashMap<>();
        try (TopicReader logReader = TopicReader.fromStart(kafka, Topic.SESSION_LOG);
                TopicReader eventReader = TopicReader.fromStart(kafka, Topic.EVENTS);
                RecordDecoder decoder = new RecordDecoder()) {
            logReader.readToEnd(record -> logs.computeIfAbsent(record.key(), key -> new ArrayList<>())
                    .add(LogCodec.decode(LogCodec.number(record.headers()), record.value(), decoder)));
            Map<String, List<float[]>> files = new HashMap<>();
            sessions.forEach(open -> files.put(open.session(), recorded(recordings, open)));
            eventReader.readToEnd(record -> events.computeIfAbsent(record.key(), key -> new ArrayList<>())
                    .add(decoder.decode(record.value(), EventRecord.class)));
            Map<String, ReplayPlan> plans = replays.stream().collect(Collectors.toMap(ReplayPlan::session, p -> p));
            return sessions.stream()
                    .map(Entry.Open::session)
                    .map(id -> new Evidence(
                            logs.get(id), events.getOrDefault(id, List.of()), files.get(id), plans.get(id)))
                    .toList();
        }
    }

    /** Joins chunks of values. */
    static float[] joined(List<float[]> chunks) {
        FloatBuffer all = FloatBuffer.allocate(
                chunks.stream().mapToInt(chunk -> chunk.length).sum());
        chunks.forEach(all::put);
        return all.array();
    }

    static void awaitDecoded(KafkaConnection kafka, int sessions) {
        Set<String> closed = new HashSet<>();
        List<SessionProgress> failed = new ArrayList<>();
        try (TopicReader reader = TopicReader.fromStart(kafka, List.of(Topic.PROGRESS));
                RecordDecoder decoder = new RecordDecoder()) {
            Child.until("every session is decoded", () -> {
                reader.readToEnd(record -> decoder.decodeIf(record.value(), SessionProgress.class)
                        .ifPresent(report -> {
                            if (report.getState() == ProgressCode.CLOSED) {
                                closed.add(report.getSession());
                            } else if (report.getState() == ProgressCode.FAILED) {
                                failed.add(report);
                            }
                        }));
                return closed.size() == sessions || !failed.isEmpty();
            });
        }
        assertThat(failed).as("sessions that the decode job gave up").isEmpty();
    }

    private static List<float[]> recorded(Path recordings, Entry.Open open) {
        Path file = new RecordingFolder(recordings).file(open.study(), open.driver(), open.session());
        Child.until(
                file + " is complete",
                () -> Files.exists(file) && !Files.exists(file.resolveSibling(open.session() + ".incomplete")));
        Recording recording = Recordings.open(file);
        List<float[]> streams = new ArrayList<>();
        for (SessionStream stream : open.streams()) {
            List<float[]> chunks = new ArrayList<>();
            for (int i = 0; i < recording.streams().size(); i++) {
                if (recording.streams().get(i).channels().stream()
                        .map(SourceChannel::label)
                        .toList()
                        .equals(stream.labels())) {
                    recording.samples(i).map(Samples::values).drain(chunks::add);
                }
            }
            streams.add(joined(chunks));
        }
        return streams;
    }
}
