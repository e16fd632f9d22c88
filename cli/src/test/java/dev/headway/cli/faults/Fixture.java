package dev.headway.cli.faults;

import dev.headway.cli.embedded.LocalStack;
import dev.headway.jobs.fleet.FleetJob;
import dev.headway.log.LogCodec;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Records;
import dev.headway.schemas.Topic;
import dev.headway.testing.Needs;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.KafkaProducer;

/** What one release stored, which every later one must open. All its data is simulated. Its layout never changes. */
record Fixture(Path folder) {
    static final List<LocalStack.Topology> JOBS = List.of(
            LocalStack.Topology.DECODE,
            LocalStack.Topology.TRAIN,
            new LocalStack.Topology(FleetJob.NAME, FleetJob::define));

    /** A random record of each schema, under the schema's name. */
    static final String RECORDS = "records.gz";

    /** The logs and events of one session for each preset, up to the savepoints. */
    static final String BEFORE = "before-savepoint.gz";

    /** The rest of those logs and events. */
    static final String AFTER = "after-savepoint.gz";

    /** A record as Kafka had it. Only those of a session's log have a number that means something. */
    record Stored(String topic, String key, long number, byte[] value) {
        boolean inLog() {
            return Topic.named(topic).filter(Topic.SESSION_LOG::contains).isPresent();
        }
    }

    static Path root() {
        return Needs.projectRoot().resolve("cli/src/test/fixtures");
    }

    /** Those of the version in the build file. */
    static Fixture current() throws IOException {
        Matcher version = Pattern.compile("<version>(.+?)(-SNAPSHOT)?</version>")
                .matcher(Files.readString(Needs.projectRoot().resolve("pom.xml")));
        return new Fixture(
                root().resolve(version.results().findFirst().orElseThrow().group(1)));
    }

    static List<Fixture> all() throws IOException {
        return list(root()).stream().map(Fixture::new).toList();
    }

    /** Publishes the sessions' logs, in order and on one partition, so that the offsets are the savepoint's. */
    static void publish(KafkaConnection kafka, List<Schema> schemas, List<Stored> records) {
        try (KafkaProducer<String, byte[]> producer = kafka.producer()) {
            schemas.forEach(schema -> kafka.await(producer.send(Records.announcement(schema))));
            records.stream()
                    .filter(Stored::inLog)
                    .map(record -> producer.send(LogCodec.message(
                            Topic.named(record.topic()).orElseThrow(),
                            0,
                            record.key(),
                            record.number(),
                            record.value())))
                    .toList()
                    .forEach(kafka::await);
        }
    }

    Path schemaFile() {
        return folder.resolve("schemas.jsonl");
    }

    Path model(String preset) {
        return folder.resolve("models").resolve(preset + ".avro");
    }

    Path savepoint(String job) {
        return folder.resolve("savepoints").resolve(job);
    }

    List<Schema> schemas() throws IOException {
        return Files.readAllLines(schemaFile()).stream()
                .map(json -> new Schema.Parser().parse(json))
                .toList();
    }

    /** Returns today's decoder, told of that release's schemas as the topic {@code schemas} would tell it. */
    RecordDecoder decoder() throws IOException {
        RecordDecoder decoder = new RecordDecoder();
        Files.readAllLines(schemaFile()).forEach(decoder::learn);
        return decoder;
    }

    List<Stored> read(String name) throws IOException {
        try (DataInputStream in =
                new DataInputStream(new GZIPInputStream(Files.newInputStream(folder.resolve(name))))) {
            List<Stored> records = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                records.add(new Stored(in.readUTF(), in.readUTF(), in.readLong(), in.readNBytes(in.readInt())));
            }
            return records;
        }
    }

    void write(String name, List<Stored> records) throws IOException {
        try (var out = new DataOutputStream(new GZIPOutputStream(Files.newOutputStream(folder.resolve(name))))) {
            out.writeInt(records.size());
            for (Stored record : records) {
                out.writeUTF(record.topic());
                out.writeUTF(record.key());
                out.writeLong(record.number());
                out.writeInt(record.value().length);
                out.write(record.value());
            }
        }
    }

    static void copyFolder(Path from, Path to) throws IOException {
        Files.createDirectories(to);
        for (Path file : list(from)) {
            Files.copy(file, to.resolve(file.getFileName()));
        }
    }

    static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    @Override
    public String toString() {
        return "the fixtures of " + folder.getFileName();
    }
}
