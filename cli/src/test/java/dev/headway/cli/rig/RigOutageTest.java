package dev.headway.cli.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headway.cli.Cli;
import dev.headway.cli.bench.Datagrams;
import dev.headway.cli.embedded.LocalStack;
import dev.headway.cli.embedded.Ports;
import dev.headway.devices.simulated.Cap;
import dev.headway.devices.simulated.Protocol;
import dev.headway.devices.simulated.SimulatedDriver;
import dev.headway.devices.simulated.Simulation;
import dev.headway.log.StoredSession;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.session.Entry;
import dev.headway.study.session.Playback;
import dev.headway.study.session.SessionMode;
import dev.headway.study.source.Recording;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Takes the broker and its jobs away in mid-drive. {@code -Dheadway.outage.seconds=60} makes the outage that long. */
class RigOutageTest {
    private static final int OUTAGE_SECONDS = Integer.getInteger("headway.outage.seconds", 4);

    @TempDir
    Path folder;

    private LocalStack start(int port) {
        return LocalStack.start(
                folder.resolve("stack"), port, 1, List.of(LocalStack.Topology.DECODE, LocalStack.Topology.TRAIN));
    }

    @Test
    void nothingIsLostAndNoStaleEventReachesTheSimulator() throws Exception {
        int port = Ports.free();
        LocalStack stack = start(port);
        KafkaConnection kafka = stack.kafka();
        try (Datagrams simulator = new Datagrams()) {
            Rigs.calibrate(folder, "away", stack.address());
            Path rig = Rigs.write(folder, "away", "", Rigs.outputTo(simulator.port()));
            Instant gone;
            Instant back;
            try (Cli live = Cli.start(Rigs.connect(rig, "live", stack.address()))) {
                await().atMost(Cli.PATIENCE).until(() -> !simulator.received().isEmpty());
                stack.close();
                gone = Instant.now();
                Thread.sleep(1000L * OUTAGE_SECONDS);
                int before = simulator.received().size();
                back = Instant.now();
                stack = start(port);
                await().atMost(Cli.PATIENCE).until(() -> simulator.received().size() > before);
                assertThat(live.stop().succeeded().err()).containsPattern("[1-9]\\d* expired");
            }

            StoredSession session = StoredSession.of(kafka, "away", "d1").get(1);
            assertComplete(session, kafka);
            double from = Nanos.toSeconds(
                    Duration.between(session.open().start(), gone).toNanos());
            double to = Nanos.toSeconds(
                    Duration.between(session.open().start(), back).toNanos());
            List<String> stale = events(kafka).stream()
                    .filter(event -> event.getDecidedAt() > from && event.getExpiresAt() < to)
                    .map(EventRecord::getId)
                    .toList();
            assertThat(stale).hasSizeGreaterThanOrEqualTo(OUTAGE_SECONDS / 2);
            assertThat(simulator.received())
                    .extracting(event -> event.json().path("id").asText())
                    .doesNotHaveDuplicates()
                    .doesNotContainAnyElementsOf(stale);
        } finally {
            stack.close();
        }
    }

    /** The same simulated run, made again, says what every sample and marker was. */
    private static void assertComplete(StoredSession session, KafkaConnection kafka) {
        List<Entry> log = new ArrayList<>();
        session.log(kafka).play(log::add);
        Recording sent = Simulation.of(Protocol.ERP, new SimulatedDriver(1, 3), 5)
                .withCap(Cap.STANDARD_19)
                .withEegRate(128)
                .openEnded()
                .recording();
        List<Entry> expected = new ArrayList<>();
        long end = session.ending().close().nanos();
        Playback.log(sent, Study.fromJson(session.open().studyJson()), "d1", SessionMode.LIVE, 0, end)
                .play(expected::add);

        assertThat(log).noneMatch(Entry.Gap.class::isInstance);
        // What had not been played at the moment of stopping is not in the session.
        assertThat(values(log).length).isGreaterThan(values(expected).length * 8 / 10);
        assertThat(Arrays.mismatch(values(log), values(expected))).isIn(-1, values(log).length);
        assertThat(labels(expected)).startsWith(labels(log)).hasSizeLessThanOrEqualTo(labels(log).length + 2);
    }

    private static double[] values(List<Entry> log) {
        return log.stream()
                .flatMapToDouble(entry -> entry instanceof Entry.Block block && block.stream() == 0
                        ? IntStream.range(0, block.values().length).mapToDouble(i -> block.values()[i])
                        : DoubleStream.empty())
                .toArray();
    }

    private static String[] labels(List<Entry> log) {
        return log.stream()
                .flatMap(entry -> entry instanceof Entry.Marker marker ? Stream.of(marker.label()) : Stream.empty())
                .toArray(String[]::new);
    }

    private static List<EventRecord> events(KafkaConnection kafka) {
        List<EventRecord> events = new ArrayList<>();
        try (TopicReader reader = TopicReader.fromStart(kafka, Topic.EVENTS);
                RecordDecoder decoder = new RecordDecoder(kafka)) {
            reader.readToEnd(record -> events.add(decoder.decode(record.value(), EventRecord.class)));
        }
        return events;
    }
}
