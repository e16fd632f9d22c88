package dev.headway.publisher;

import dev.headway.schemas.KafkaAccessException;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.avro.CommandRecord;
import dev.headway.schemas.avro.PublisherStatus;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.session.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One process's link to Kafka. All its sessions share one producer, one spool and three threads. Thread-safe. */
public final class Uplink implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Uplink.class);
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final long TICK_NANOS = 10 * Nanos.MILLISECOND;
    private static final long RETRY_NANOS = 500 * Nanos.MILLISECOND;
    private static final long CHECK_NANOS = 2 * Nanos.SECOND;
    private static final int LISTENING_NAPS = 10;

    /** With a spool, a drive starts after this long even if Kafka is away. */
    private static final Duration SPOOLED_START_WAIT = Duration.ofSeconds(10);

    /**
     * How records wait, and who is told what happens.
     *
     * @param spool the spool's folder, or null to keep waiting records in memory
     * @param limitBytes the most that may wait, over all sessions
     * @param notices gets sentences for a person, on any thread: models in use, sessions recovered
     */
    public record Options(@Nullable Path spool, long limitBytes, Consumer<String> notices) {
        /** About nine hours of 64 channels at 500 Hz. */
        public static final long DEFAULT_SPOOL_BYTES = 4L << 30;

        private static final long LEAST_BYTES = 1 << 20;

        public Options {
            if (limitBytes < LEAST_BYTES) {
                throw new BadInputException("A spool needs at least 1 MB, not " + limitBytes + " bytes.");
            }
        }

        public static Options inMemory(Consumer<String> notices) {
            return new Options(null, Math.min(512L << 20, Runtime.getRuntime().maxMemory() / 4), notices);
        }

        public static Options spooled(Path folder, Consumer<String> notices) {
            return new Options(folder, DEFAULT_SPOOL_BYTES, notices);
        }
    }

    private final KafkaConnection kafka;
    private final Options options;
    private final Publisher.Link link;
    private final Map<String, Publisher> publishers = new ConcurrentHashMap<>();
    private final Queue<CommandRecord> commands = new ConcurrentLinkedQueue<>();
    private final Set<String> alarmed = new HashSet<>();
    private final List<Thread> threads = new ArrayList<>();
    private final Calibrations calibrations;
    private volatile @Nullable Control control;
    private volatile @Nullable KafkaAccessException trouble;
    private volatile List<String> rigAlarms = List.of();
    private volatile boolean closed;
    private long checkedNanos = System.nanoTime();

    private Uplink(KafkaConnection kafka, Options options) {
        this.kafka = kafka;
        this.options = options;
        this.calibrations = new Calibrations(kafka);
        this.link = new Publisher.Link(kafka, tuned(kafka).producer(), new Allowance(options.limitBytes()));
    }

    /** Starts connecting, without waiting. Sessions that an earlier process left in the spool are sent and closed. */
    public static Uplink open(KafkaConnection kafka, Options options) {
        Uplink uplink = new Uplink(kafka, options);
        uplink.recover();
        uplink.repeat("send", uplink::tick);
        uplink.repeat("listen", uplink::listen);
        uplink.repeat("errands", uplink::runErrands);
        return uplink;
    }

    /** Returns a connection for sessions at full speed. It sends large batches: Kafka's cost is mostly for each request. */
    public static KafkaConnection inBulk(KafkaConnection kafka) {
        return kafka.with("linger.ms", "25").with("batch.size", "524288");
    }

    /** Returns a connection that so many live sessions share. The more they are, the longer a request waits to fill. */
    public static KafkaConnection sharedBy(int sessions, KafkaConnection kafka) {
        int millis = Math.max(1, Math.min(15, sessions / 6));
        return kafka.unlessSet("linger.ms", Integer.toString(millis))
                .unlessSet("batch.size", "524288")
                .unlessSet("buffer.memory", "268435456");
    }

    /** Returns an id that no other session has. Ids sort by the time of their making. */
    public static String newSessionId() {
        return STAMP.format(Instant.now()) + "-" + HexFormat.of().toHexDigits(RANDOM.nextInt());
    }

    /**
     * Opens a session. A live one starts with the driver's active models. With a spool it opens even while Kafka is
     * away, and gets its models when Kafka is back.
     *
     * @throws BadInputException if the driver has withdrawn, or a name cannot be used
     * @throws KafkaAccessException if there is no spool and Kafka does not answer
     */
    public Publisher publish(Entry.Open open) {
        checkNames(open);
        Publisher publisher = Publisher.start(open, link, backlog(open));
        publishers.put(open.session(), publisher);
        Duration wait = options.spool() == null ? kafka.patience().multipliedBy(2) : SPOOLED_START_WAIT;
        await(() -> publisher.isAdmitted() || publisher.isFinished() || publisher.isDenied(), wait);
        Optional<Ending> ending = publisher.ending().filter(why -> why.cause() == Ending.Cause.WITHDRAWAL);
        if (ending.isPresent()) {
            publishers.remove(open.session());
            throw new BadInputException(
                    "No session can be opened: " + ending.get().reason() + ".");
        }
        if (!publisher.isAdmitted() && options.spool() == null) {
            publishers.remove(open.session());
            publisher.suspend();
            throw Objects.requireNonNullElse(
                    trouble, new KafkaAccessException("Kafka at " + kafka + " does not answer."));
        }
        return publisher;
    }

    /** The drivers' calibration runs, over this link's connection. */
    public Calibrations calibrations() {
        return calibrations;
    }

    /** Sets the rig's own alarms, such as a device that has gone, which dashboards show on its open sessions. */
    public void showAlarms(List<String> alarms) {
        rigAlarms = List.copyOf(alarms);
    }

    /** The bytes that wait in the spool or in memory. */
    public long waitingBytes() {
        return link.allowance().used();
    }

    /** Waits until Kafka has every session, those recovered from the spool included, and returns whether it has. */
    public boolean awaitDelivered(Duration longest) {
        return await(() -> publishers.values().stream().allMatch(Publisher::isFinished), longest);
    }

    /** Stops at once. What Kafka does not have yet stays in the spool, or is lost if there is none. */
    @Override
    public void close() {
        closed = true;
        publishers.values().forEach(Publisher::suspend);
        threads.forEach(Thread::interrupt);
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return;
        }
        link.producer().close(Duration.ZERO);
        calibrations.close();
        Optional.ofNullable(control).ifPresent(Control::close);
    }

    private static KafkaConnection tuned(KafkaConnection kafka) {
        // A millisecond lets the records of one step, on several topics, share a request.
        return kafka.unlessSet("linger.ms", "1")
                .with("max.block.ms", "0")
                .with("delivery.timeout.ms", Integer.toString(Integer.MAX_VALUE))
                .with("metadata.max.idle.ms", Long.toString(Duration.ofDays(30).toMillis()));
    }

    private void checkNames(Entry.Open open) {
        for (String name : List.of(open.session(), open.study(), open.driver())) {
            if (!Study.isName(name)) {
                throw new BadInputException(
                        "'%s' cannot name a session, study or driver. Use 1 to 100 characters without slashes."
                                .formatted(name));
            }
        }
        Publisher same = publishers.get(open.session());
        if (same != null && !same.isFinished()) {
            throw new BadInputException("Session '%s' is open already. Choose another id.".formatted(open.session()));
        }
    }

    private Backlog backlog(Entry.Open open) {
        Path root = options.spool();
        try {
            return root == null ? new MemoryBacklog(link.allowance()) : Spool.create(root, open, link.allowance());
        } catch (IOException e) {
            throw new BadInputException(
                    "The spool cannot be made in %s (%s). Choose another folder.".formatted(root, e), e);
        }
    }

    private void recover() {
        Path root = options.spool();
        if (root == null || !Files.isDirectory(root)) {
            return;
        }
        try (Stream<Path> folders = Files.list(root)) {
            folders.sorted().forEach(this::recover);
        } catch (IOException e) {
            close();
            throw new BadInputException(
                    "The spool in %s cannot be read (%s). Choose another folder.".formatted(root, e), e);
        }
    }

    private void recover(Path folder) {
        try {
            Spool.recover(folder, link.allowance()).ifPresent(left -> {
                publishers.put(left.open().session(), Publisher.resume(left, link));
                options.notices()
                        .accept("Session %s of driver '%s' was left in the spool. It is being sent and closed."
                                .formatted(left.open().session(), left.open().driver()));
            });
        } catch (IOException e) {
            options.notices()
                    .accept("The spooled session in %s cannot be read, and stays there: %s"
                            .formatted(folder, e.getMessage()));
        }
    }

    private void tick() {
        publishers.values().forEach(Publisher::tick);
        LockSupport.parkNanos(TICK_NANOS);
    }

    private void listen() {
        Control connected = control;
        if (connected == null) {
            connected = new Control(kafka, options.notices());
            control = connected;
        }
        connected.poll(publishers, commands::add);
        // Every rig hears the whole fleet's reports, and would otherwise make a request for each.
        int naps = 0;
        do {
            LockSupport.parkNanos(TICK_NANOS);
        } while (++naps < LISTENING_NAPS && publishers.values().stream().noneMatch(Publisher::needsReports));
    }

    /** Does everything that waits for Kafka. A step that fails is tried again, so a command leaves its queue last. */
    private void runErrands() {
        LockSupport.parkNanos(TICK_NANOS);
        Control connected = control;
        if (connected == null) {
            return;
        }
        publishers.values().forEach(connected::admit);
        for (CommandRecord command = commands.peek(); command != null; command = commands.peek()) {
            for (Publisher publisher : publishers.values()) {
                connected.obey(command, publisher);
            }
            commands.remove();
        }
        for (Publisher publisher : publishers.values()) {
            if (publisher.awaitsConclusion()) {
                connected.endWithdrawn(List.of(publisher));
                publisher.conclude(calibrations);
            }
        }
        if (System.nanoTime() - checkedNanos > CHECK_NANOS) {
            checkedNanos = System.nanoTime();
            publishers.values().forEach(this::postStatus);
            publishers.values().removeIf(Publisher::isForgettable);
            connected.endWithdrawn(publishers.values());
        }
    }

    /** Says so while there are alarms, and once more when they have ended. */
    private void postStatus(Publisher publisher) {
        String session = publisher.open().session();
        List<String> alarms = publisher.isFinished()
                ? List.of()
                : Stream.concat(publisher.alarms().stream(), rigAlarms.stream()).toList();
        if (!alarms.isEmpty()) {
            alarmed.add(session);
        }
        if (!alarms.isEmpty() || alarmed.remove(session)) {
            PublisherStatus status = new PublisherStatus(session, waitingBytes(), options.limitBytes(), alarms);
            Objects.requireNonNull(control).post(status);
        }
    }

    private void repeat(String name, Runnable step) {
        Thread thread = new Thread(
                () -> {
                    while (!closed) {
                        try {
                            step.run();
                        } catch (RuntimeException e) {
                            if (!closed) {
                                noteTrouble(e instanceof KafkaAccessException known ? known : kafka.failure(e));
                                LockSupport.parkNanos(RETRY_NANOS);
                            }
                        }
                    }
                },
                "headway-uplink-" + name);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    private void noteTrouble(KafkaAccessException failure) {
        trouble = failure;
        LOG.warn("The uplink will try again: {}", failure.getMessage());
        if (failure.getCause() instanceof AuthenticationException
                || failure.getCause() instanceof AuthorizationException) {
            publishers.values().forEach(publisher -> publisher.deny(failure));
        }
    }

    private boolean await(BooleanSupplier done, Duration longest) {
        long start = System.nanoTime();
        while (!done.getAsBoolean()) {
            if (closed
                    || Thread.currentThread().isInterrupted()
                    || Duration.ofNanos(System.nanoTime() - start).compareTo(longest) >= 0) {
                return false;
            }
            LockSupport.parkNanos(Nanos.MILLISECOND);
        }
        return true;
    }
}
