package dev.headway.replay.record;

import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.Withdrawals;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.model.StateText;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;

/**
 * One unbroken spell of recording. Its state holds Kafka's offsets together with each file's length, and is replaced in
 * one step, so the next spell cuts the files back and reads on with nothing lost or doubled.
 */
final class Shift implements AutoCloseable {
    private static final int STATE_VERSION = 1;
    private static final long SAVE_NANOS = 2 * Nanos.SECOND;
    private static final List<Topic> TOPICS = Stream.of(Topic.SESSION_LOG, Topic.EVENTS, List.of(Topic.PROGRESS))
            .flatMap(List::stream)
            .toList();

    private final RecordingFolder folder;
    private final Path state;
    private final Consumer<String> notices;
    private final String cluster;
    private final RecordDecoder decoder;
    private final Withdrawals withdrawals;
    private final Takes takes;
    private final MergedTopics topics;
    private final Set<String> erased = new HashSet<>();
    private Map<TopicPartition, Long> saved = new HashMap<>();
    private long savedNanos = System.nanoTime();
    private long readMillis;

    Shift(KafkaConnection kafka, RecordingFolder folder, Path state, Consumer<String> notices) throws IOException {
        this.folder = folder;
        this.state = state;
        this.notices = notices;
        try (Admin admin = kafka.admin()) {
            cluster = kafka.await(admin.describeCluster().clusterId());
        }
        decoder = new RecordDecoder(kafka);
        withdrawals = new Withdrawals(kafka);
        takes = new Takes(folder, decoder, withdrawals, notices);
        try {
            withdrawals.refresh();
            restore();
            topics = new MergedTopics(kafka, TOPICS, saved);
        } catch (IOException | RuntimeException e) {
            withdrawals.close();
            throw e;
        }
    }

    /** Records until {@code done} says so, and saves. */
    void recordUntil(BooleanSupplier done) throws IOException {
        while (!done.getAsBoolean()) {
            topics.poll(record -> {
                readMillis = Math.max(readMillis, record.timestamp());
                takes.accept(record);
            });
            if (System.nanoTime() - savedNanos > SAVE_NANOS) {
                withdrawals.refresh();
                save();
            }
        }
        save();
    }

    BooleanSupplier presentEnd() {
        return topics.presentEnd();
    }

    @Override
    public void close() {
        takes.close();
        topics.close();
        withdrawals.close();
        decoder.close();
    }

    private void save() throws IOException {
        List<Path> complete = takes.review(readMillis);
        Map<TopicPartition, Long> positions = topics.positions();
        if (!positions.equals(saved) || !erased.containsAll(withdrawals.keys())) {
            write(positions, complete);
        } else {
            // The state's age tells a probe that the recorder is alive while no rig sends.
            Files.setLastModifiedTime(state, FileTime.from(Instant.now()));
        }
        finish(complete);
        for (String key : withdrawals.keys()) {
            List<String> names = List.of(key.split("/", -1));
            if (!erased.contains(key) && names.size() == 2 && names.stream().allMatch(Study::isName)) {
                folder.delete(names.get(0), names.get(1));
            }
            erased.add(key);
        }
        savedNanos = System.nanoTime();
    }

    /** Only once the state has let go of a file is it called complete, since until then it could be cut back. */
    private void finish(List<Path> complete) throws IOException {
        for (Path file : complete) {
            if (Files.deleteIfExists(RecordingFolder.incompleteMark(file))) {
                notices.accept("Recorded " + file);
            }
        }
    }

    private void write(Map<TopicPartition, Long> positions, List<Path> complete) throws IOException {
        Path draft = state.resolveSibling(state.getFileName() + ".new");
        try (FileOutputStream file = new FileOutputStream(draft.toFile());
                DataOutputStream out = new DataOutputStream(new BufferedOutputStream(file))) {
            out.writeByte(STATE_VERSION);
            out.writeUTF(cluster);
            out.writeInt(positions.size());
            for (Map.Entry<TopicPartition, Long> position : positions.entrySet()) {
                out.writeUTF(position.getKey().topic());
                out.writeInt(position.getKey().partition());
                out.writeLong(position.getValue());
            }
            StateText.writeAll(
                    out,
                    complete.stream()
                            .map(path -> folder.root().relativize(path).toString())
                            .toList());
            takes.writeState(out);
            out.flush();
            file.getFD().sync();
        }
        Files.move(draft, state, StandardCopyOption.ATOMIC_MOVE);
        saved = positions;
    }

    private void restore() throws IOException {
        if (!Files.exists(state)) {
            return;
        }
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(state)))) {
            if (in.readByte() != STATE_VERSION) {
                throw new IOException("it is of another version");
            }
            if (!in.readUTF().equals(cluster)) {
                notices.accept("This is another Kafka cluster than last time, so it is recorded from its start.");
                return;
            }
            for (int left = in.readInt(); left > 0; left--) {
                saved.put(new TopicPartition(in.readUTF(), in.readInt()), in.readLong());
            }
            List<String> complete = StateText.readAll(in);
            takes.readState(in);
            finish(complete.stream().map(folder.root()::resolve).toList());
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(
                    ("The recorder's state %s cannot be read (%s). Delete it: complete recordings are"
                                    + " kept, and the others are made again from Kafka.")
                            .formatted(state, e),
                    e);
        }
    }
}
