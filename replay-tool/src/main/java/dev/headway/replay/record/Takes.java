package dev.headway.replay.record;

import dev.headway.log.LogCodec;
import dev.headway.log.LogRecord;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.Withdrawals;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.schemas.avro.SessionProgress;
import dev.headway.study.model.StateText;
import dev.headway.study.session.Entry;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** All the sessions that a recorder has in hand. One that cannot be written never stops the others. */
final class Takes implements AutoCloseable {
    private static final long OPENING_WAIT_MILLIS = Duration.ofMinutes(5).toMillis();
    /** Longer than the decode job waits for a spooling rig. */
    private static final long SILENCE_MILLIS = Duration.ofDays(2).toMillis();

    private static final long REST_MILLIS = Duration.ofSeconds(30).toMillis();
    private static final long LEAST_FREE_BYTES = 64L << 20;
    private static final int MOST_ENDED = 50_000;

    private final RecordingFolder folder;
    private final RecordDecoder decoder;
    private final Withdrawals withdrawals;
    private final Consumer<String> notices;
    private final Map<String, Take> takes = new TreeMap<>();
    private final Set<String> ended = new LinkedHashSet<>();

    Takes(RecordingFolder folder, RecordDecoder decoder, Withdrawals withdrawals, Consumer<String> notices) {
        this.folder = folder;
        this.decoder = decoder;
        this.withdrawals = withdrawals;
        this.notices = notices;
    }

    void accept(ConsumerRecord<String, byte[]> record) {
        String session = record.key();
        if (session == null || ended.contains(session)) {
            return;
        }
        Topic topic = Topic.named(record.topic()).orElseThrow();
        if (topic == Topic.PROGRESS) {
            Take take = takes.get(session);
            if (take != null) {
                decoder.decodeIf(record.value(), SessionProgress.class).ifPresent(take::report);
            }
        } else if (Topic.EVENTS.contains(topic)) {
            decoder.decodeIf(record.value(), EventRecord.class)
                    .ifPresent(event ->
                            guarded(session, () -> take(record).event(EventText.of(record.topic(), event))));
        } else if (LogCodec.number(record.headers()) >= 0) {
            LogRecord decoded = LogCodec.decode(LogCodec.number(record.headers()), record.value(), decoder);
            guarded(session, () -> offer(session, take(record), decoded));
        }
    }

    /**
     * Ends the sessions that are complete, withdrawn or long silent, and returns the files that are complete.
     *
     * @param nowMillis how far Kafka's time has been read
     */
    List<Path> review(long nowMillis) {
        List<Path> complete = new ArrayList<>();
        new TreeMap<>(takes)
                .forEach((session, take) -> guarded(session, () -> {
                    long silence = nowMillis - take.heardMillis();
                    if (take.open().filter(this::isWithdrawn).isPresent()) {
                        end(session);
                    } else if (take.isComplete() || (take.isClosed() && silence > SILENCE_MILLIS)) {
                        take.complete();
                        take.path().ifPresent(complete::add);
                        end(session);
                    } else if (take.open().isEmpty() ? silence > OPENING_WAIT_MILLIS : silence > SILENCE_MILLIS) {
                        giveUp(
                                session,
                                take.open().isEmpty()
                                        ? "Kafka no longer has its opening record"
                                        : "it was never closed");
                    } else if (silence > REST_MILLIS) {
                        take.close();
                    }
                }));
        return complete;
    }

    void writeState(DataOutput out) throws IOException {
        out.writeInt(takes.size());
        for (Map.Entry<String, Take> take : takes.entrySet()) {
            StateText.write(out, take.getKey());
            take.getValue().writeState(out);
        }
    }

    void readState(DataInput in) throws IOException {
        for (int left = in.readInt(); left > 0; left--) {
            String session = StateText.read(in);
            Take take = new Take(session, folder, notices);
            take.readState(in);
            takes.put(session, take);
        }
    }

    @Override
    public void close() {
        takes.values().forEach(this::closeFile);
    }

    private Take take(ConsumerRecord<String, byte[]> record) {
        Take take = takes.computeIfAbsent(record.key(), session -> new Take(session, folder, notices));
        take.heard(record.timestamp());
        return take;
    }

    private void offer(String session, Take take, LogRecord record) {
        if (!take.offer(record, this::isWithdrawn)) {
            giveUp(session, "Kafka does not have its record " + take.position());
        } else if (take.isUnwanted()) {
            end(session);
        }
    }

    private boolean isWithdrawn(Entry.Open open) {
        return withdrawals.contains(open.study(), open.driver());
    }

    /** A full or read-only disk is everyone's fault, and the recorder starts again from its last state instead. */
    private void guarded(String session, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            if (!Files.isWritable(folder.root()) || folder.root().toFile().getUsableSpace() < LEAST_FREE_BYTES) {
                throw e;
            }
            giveUp(session, String.valueOf(e.getMessage()));
        }
    }

    private void giveUp(String session, String reason) {
        notices.accept("Session %s is not recorded to its end: %s".formatted(session, reason));
        end(session);
    }

    private void end(String session) {
        Optional.ofNullable(takes.remove(session)).ifPresent(this::closeFile);
        ended.add(session);
        if (ended.size() > MOST_ENDED) {
            ended.remove(ended.iterator().next());
        }
    }

    private void closeFile(Take take) {
        try {
            take.close();
        } catch (RuntimeException e) {
            notices.accept(String.valueOf(e.getMessage()));
        }
    }
}
