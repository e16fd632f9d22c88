package dev.headway.cli.faults;

import dev.headway.cli.embedded.EmbeddedBroker;
import dev.headway.cli.faults.Fixture.Stored;
import dev.headway.devices.simulated.Protocol;
import dev.headway.jobs.DecodeJob;
import dev.headway.jobs.TrainJob;
import dev.headway.jobs.fleet.FleetJob;
import dev.headway.log.ModelCodec;
import dev.headway.log.ModelFile;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Records;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import dev.headway.schemas.Topics;
import dev.headway.schemas.avro.ProgressCode;
import dev.headway.schemas.avro.SessionProgress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.util.RandomData;
import org.apache.flink.api.common.JobID;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes this version's fixtures, in place of any that it has. {@code .ci/faults fixtures} runs it. */
class FixtureWriter {
    @Test
    void writeTheFixturesOfThisVersion(@TempDir Path scratch) throws Exception {
        Fixture draft = new Fixture(Files.createDirectories(scratch.resolve("draft")));
        Files.write(
                draft.schemaFile(),
                Records.schemas().stream().map(Schema::toString).toList());
        draft.write(Fixture.RECORDS, randomRecords());

        List<FixtureSession> sessions =
                Stream.of(Protocol.values()).map(FixtureSession::of).toList();
        for (FixtureSession session : sessions) {
            Path file = draft.model(session.model().decoder());
            Files.createDirectories(file.getParent());
            ModelFile.write(ModelCodec.toAvro(session.model(), 0), file);
        }
        draft.write(
                Fixture.BEFORE,
                sessions.stream().flatMap(session -> session.before().stream()).toList());
        draft.write(
                Fixture.AFTER,
                sessions.stream().flatMap(session -> session.after().stream()).toList());
        takeSavepoints(draft, sessions, scratch);

        Path folder = Fixture.current().folder();
        FileUtils.deleteDirectory(folder.toFile());
        try (Stream<Path> files = Files.walk(draft.folder())) {
            Files.createDirectories(Fixture.root());
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(draft.folder().relativize(file)));
            }
        }
        System.out.println("Wrote " + folder);
    }

    private static List<Stored> randomRecords() throws IOException {
        List<Stored> records = new ArrayList<>();
        for (Schema schema : Records.schemas()) {
            Object record = new RandomData(schema, 1, 1L).iterator().next();
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            new BinaryMessageEncoder<>(GenericData.get(), schema).encode(record, bytes);
            records.add(new Stored("", schema.getFullName(), 0, bytes.toByteArray()));
        }
        return records;
    }

    private static void takeSavepoints(Fixture draft, List<FixtureSession> sessions, Path scratch) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(scratch.resolve("kafka"), 0);
                FlinkCluster flink = new FlinkCluster(scratch)) {
            KafkaConnection kafka = KafkaConnection.of(broker.address());
            flink.start();
            Topics.create(kafka, new Topics.Layout(2, 1));
            Map<String, JobID> jobs = Map.of(
                    DecodeJob.NAME, flink.submit(DecodeJob.class, kafka, 1, null),
                    TrainJob.NAME, flink.submit(TrainJob.class, kafka, 1, null),
                    FleetJob.NAME, flink.submit(FleetJob.class, kafka, 1, null));
            flink.awaitJobs();
            Fixture.publish(kafka, draft.schemas(), draft.read(Fixture.BEFORE));
            awaitCuts(kafka, sessions);
            for (Map.Entry<String, JobID> job : jobs.entrySet()) {
                Fixture.copyFolder(Path.of(URI.create(flink.suspend(job.getValue()))), draft.savepoint(job.getKey()));
            }
        }
    }

    /** A session that stands still reports its exact position. */
    private static void awaitCuts(KafkaConnection kafka, List<FixtureSession> sessions) {
        Map<String, Long> cuts = sessions.stream()
                .collect(Collectors.toMap(session -> session.model().driver(), FixtureSession::position));
        Map<String, Long> positions = new HashMap<>();
        try (TopicReader reader = TopicReader.fromStart(kafka, List.of(Topic.PROGRESS));
                RecordDecoder decoder = new RecordDecoder()) {
            Child.until("every session is at its cut", () -> {
                reader.readToEnd(record -> decoder.decodeIf(record.value(), SessionProgress.class)
                        .filter(report -> report.getState() == ProgressCode.SILENT)
                        .ifPresent(report -> positions.put(report.getSession(), report.getPosition())));
                return positions.equals(cuts);
            });
        }
    }
}
