package dev.headway.replay.record;

import dev.headway.log.FolderLock;
import dev.headway.schemas.KafkaConnection;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Writes every session from Kafka to XDF as it runs, events included, so that a study does not depend on Kafka's
 * retention. After a crash, or while Kafka or the disk fails, it goes back to its last saved state and reads on.
 */
public final class Recorder implements AutoCloseable {
    private static final String OWN_FOLDER = ".recorder";
    private static final long RETRY_NANOS = 3 * Nanos.SECOND;
    /** On closing, this long goes to what Kafka still has. The rest waits for the next start. */
    private static final Duration LAST_READ = Duration.ofSeconds(5);

    private final KafkaConnection kafka;
    private final RecordingFolder folder;
    private final Consumer<String> notices;
    private final FolderLock lock;
    private final Thread thread = new Thread(this::follow, "headway-recorder");
    private volatile boolean closing;
    private @Nullable String trouble;

    private Recorder(KafkaConnection kafka, Path root, Consumer<String> notices) {
        this.kafka = kafka;
        this.folder = new RecordingFolder(root);
        this.notices = notices;
        try {
            lock = FolderLock.tryTake(Files.createDirectories(root.resolve(OWN_FOLDER)))
                    .orElseThrow(() -> new BadInputException(
                            "Another recorder is writing to " + root + ". Stop it, or choose another folder."));
        } catch (IOException e) {
            throw new BadInputException(root + " cannot hold recordings. Name a folder that you can write to.", e);
        }
    }

    /**
     * Starts recording in the background.
     *
     * @param notices gets sentences for a person: files that are complete, and faults
     * @throws BadInputException if the folder cannot be written, or another recorder has it
     */
    public static Recorder start(KafkaConnection kafka, Path root, Consumer<String> notices) {
        Recorder recorder = new Recorder(kafka, root, notices);
        recorder.thread.setDaemon(true);
        recorder.thread.start();
        return recorder;
    }

    /** Records what Kafka has now, on this thread, unless {@code stop} ends it sooner. */
    public static void catchUp(KafkaConnection kafka, Path root, Consumer<String> notices, BooleanSupplier stop)
            throws IOException {
        try (Recorder recorder = new Recorder(kafka, root, notices);
                Shift shift = recorder.shift()) {
            BooleanSupplier atEnd = shift.presentEnd();
            shift.recordUntil(() -> stop.getAsBoolean() || atEnd.getAsBoolean());
        } catch (KafkaException e) {
            throw kafka.failure(e);
        }
    }

    @Override
    public void close() throws IOException {
        closing = true;
        LockSupport.unpark(thread);
        try {
            thread.join(LAST_READ.multipliedBy(3).toMillis());
            thread.interrupt();
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        lock.close();
    }

    private Shift shift() throws IOException {
        return new Shift(kafka, folder, folder.root().resolve(OWN_FOLDER).resolve("state"), notices);
    }

    private void follow() {
        while (!closing) {
            try (Shift shift = shift()) {
                if (trouble != null) {
                    trouble = null;
                    notices.accept("The recorder goes on.");
                }
                shift.recordUntil(() -> closing);
                BooleanSupplier atEnd = shift.presentEnd();
                long start = System.nanoTime();
                shift.recordUntil(() -> atEnd.getAsBoolean() || System.nanoTime() - start > LAST_READ.toNanos());
            } catch (IOException | RuntimeException e) {
                String cause = String.valueOf((e instanceof KafkaException ? kafka.failure(e) : e).getMessage());
                if (!closing) {
                    if (!cause.equals(trouble)) {
                        notices.accept("The recorder is held up, and will try again: " + cause);
                    }
                    trouble = cause;
                    LockSupport.parkNanos(RETRY_NANOS);
                }
            }
        }
    }
}
