package dev.headway.cli.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headway.cli.Cli;
import dev.headway.cli.embedded.EmbeddedBroker;
import dev.headway.log.KafkaSessionLog;
import dev.headway.log.StoredSession;
import dev.headway.publisher.Publisher;
import dev.headway.publisher.Uplink;
import dev.headway.replay.Replay;
import dev.headway.replay.ReplayPlan;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.avro.CalibrationRun;
import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.session.Entry;
import dev.headway.study.session.SessionMode;
import dev.headway.study.source.Recording;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has a broker of its own, since it stops it. */
class OutageTest {
    @Test
    void nothingIsLostWhileTheBrokerIsAwayOrWhenAConnectorStops(@TempDir Path folder) throws Exception {
        Study study = Sessions.study("outage");
        Recording recording = Sessions.recording(1, 16, 6);
        List<Entry> body = Sessions.body(recording, study);
        int half = body.size() / 2;
        Uplink.Options spooled = Uplink.Options.spooled(folder.resolve("spool"), notice -> {});
        EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0);
        KafkaConnection kafka = Sessions.connect(broker);
        try (Uplink memory = Uplink.open(kafka, Uplink.Options.inMemory(notice -> {}));
                Uplink survivor = Uplink.open(kafka, spooled)) {
            Replay replay = Replay.open(memory, ReplayPlan.of(recording, study, "replayed", SessionMode.LIVE));
            Publisher live = survivor.publish(Sessions.opening(recording, study, "live", SessionMode.LIVE));
            Entry.Open abandoned = Sessions.opening(recording, study, "abandoned", SessionMode.CALIBRATION);
            CompletableFuture<Publisher> replayed;
            try (Uplink stopped = Uplink.open(kafka, spooled)) {
                Publisher left = stopped.publish(abandoned);
                body.subList(0, half).forEach(live.andThen(left));
                await().atMost(Cli.PATIENCE)
                        .until(() -> StoredSession.matching(kafka, open -> true).size() == 3);
                broker.close();
                replayed = CompletableFuture.supplyAsync(() -> replay.play(() -> false, played -> {}));
                body.subList(half, body.size()).forEach(live.andThen(left));
                live.close(6 * Nanos.SECOND, "done");
                await().atMost(Cli.PATIENCE)
                        .until(() -> live.alarms().toString().contains("does not answer"));
            }

            broker = EmbeddedBroker.start(folder.resolve("kafka"), broker.port());
            try (Uplink restarted = Uplink.open(kafka, spooled)) {
                assertThat(restarted.awaitDelivered(Cli.PATIENCE)).isTrue();
                CalibrationRun run = restarted
                        .calibrations()
                        .latest("outage", "abandoned")
                        .orElseThrow()
                        .getRuns()
                        .get(0);
                assertThat(Sessions.entries(new KafkaSessionLog(kafka, run)))
                        .last()
                        .isEqualTo(new Entry.Close(6 * Nanos.SECOND, "the connector stopped without closing it"));
            }
            assertThat(live.awaitDelivered(Cli.PATIENCE)).isTrue();

            for (Entry.Open open : List.of(replayed.get().open(), live.open(), abandoned)) {
                List<Entry> log = Sessions.stored(kafka, open.session());
                assertThat(Sessions.texts(log.subList(1, log.size() - 1)))
                        .as(open.driver())
                        .isEqualTo(Sessions.texts(body));
            }
            assertThat(folder.resolve("spool")).isEmptyDirectory();
        } finally {
            broker.close();
        }
    }
}
