package dev.headway.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.devices.simulated.Protocol;
import dev.headway.jobs.DecodeJob;
import dev.headway.schemas.KafkaConnection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Drivers come and go on four rigs under {@code headway up}, whose one heap holds the broker, the jobs, the dashboard
 * and the recorder. {@code .ci/faults soak} runs it.
 */
class Soak {
    private static final int RIGS = 4;
    private static final double MOST_GROWTH = 1.1;

    /** An ended session leaves a tombstone and a timer for a day. */
    private static final long MOST_BYTES_FOR_AN_ENDED_SESSION = 1000;

    private final Duration length = Duration.ofMinutes(Long.getLong("headway.soak.minutes", 30));
    private final int count = 3 * (int) Math.min(10, length.toMinutes());
    private final List<Driver> drivers =
            Stream.of(Protocol.values()).map(protocol -> Driver.of(protocol, 1)).toList();

    private record Look(long heapBytes, long stateBytes, long decodeBytes) {}

    @Test
    void heapAndStateStayFlatWhileDriversComeAndGo(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
            throws Exception {
        System.out.println("Logs, kept if this fails: " + folder);
        try (Up up = new Up(folder)) {
            KafkaConnection kafka = up.start();
            try (Fleet fleet = new Fleet(kafka)) {
                fleet.calibrate(drivers);
                Look before = look(up, "before");
                List<Look> looks = soak(up, fleet);
                List<Evidence> sessions = Evidence.collect(kafka, up.recordings(), fleet.finish());
                Look after = look(up, "after");
                Audit.require(sessions);

                assertThat(up.process().output()).doesNotContain("warning");
                assertThat(after.decodeBytes() - before.decodeBytes())
                        .as("the state that ended sessions leave")
                        .isLessThan(sessions.size() * MOST_BYTES_FOR_AN_ENDED_SESSION);
                assertFlat("heap", looks, Look::heapBytes, 0);
                assertFlat("state", looks, Look::stateBytes, sessions.size() * MOST_BYTES_FOR_AN_ENDED_SESSION);
            }
        }
    }

    private void assertFlat(String what, List<Look> looks, ToLongFunction<Look> bytes, long allowance) {
        long middle = median(looks.subList(count / 3, 2 * count / 3), bytes);
        long last = median(looks.subList(2 * count / 3, count), bytes);
        System.out.printf(Locale.ROOT, "Median %s: %d bytes in the middle third, %d in the last%n", what, middle, last);
        assertThat((double) last).as(what).isLessThan(MOST_GROWTH * middle + allowance);
    }

    private List<Look> soak(Up up, Fleet fleet) throws IOException, InterruptedException {
        Instant start = Instant.now();
        CompletableFuture<Void> rigs = CompletableFuture.runAsync(
                () -> comeAndGo(fleet, start.plus(length)), task -> new Thread(task).start());
        List<Look> looks = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Instant due = start.plus(length.multipliedBy(2L * i + 1).dividedBy(2L * count));
            Thread.sleep(Math.max(0, Duration.between(Instant.now(), due).toMillis()));
            looks.add(look(up, Duration.between(start, Instant.now()).toSeconds() + " s"));
        }
        rigs.join();
        return looks;
    }

    /** Whenever a drive of 20 to 60 s ends, the next driver in turn takes the rig. */
    private void comeAndGo(Fleet fleet, Instant end) {
        Random random = new Random(1);
        List<CompletableFuture<Void>> driving = new ArrayList<>();
        for (int turn = 0; Instant.now().isBefore(end); turn++) {
            Duration drive = Duration.ofSeconds(20 + random.nextInt(41));
            driving.add(fleet.drive(drivers.get(turn % drivers.size()), drive).played());
            if (driving.size() == RIGS) {
                CompletableFuture.anyOf(driving.toArray(CompletableFuture<?>[]::new))
                        .join();
                driving.removeIf(CompletableFuture::isDone);
            }
        }
    }

    private static Look look(Up up, String when) throws IOException {
        Map<String, Long> jobs = up.nextCheckpointBytes();
        long state = jobs.values().stream().mapToLong(Long::longValue).sum();
        Look look = new Look(up.process().liveHeapBytes(), state, jobs.get(DecodeJob.NAME));
        System.out.printf(
                Locale.ROOT,
                "%8s: heap %6.1f MB, state %7.1f kB, of which the decode job has %7.1f kB%n",
                when,
                look.heapBytes() / 1e6,
                state / 1e3,
                look.decodeBytes() / 1e3);
        return look;
    }

    private static long median(List<Look> looks, ToLongFunction<Look> value) {
        return looks.stream().mapToLong(value).sorted().toArray()[looks.size() / 2];
    }
}
