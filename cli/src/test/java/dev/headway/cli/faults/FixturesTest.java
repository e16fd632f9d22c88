package dev.headway.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.cli.embedded.EmbeddedBroker;
import dev.headway.cli.embedded.LocalStack;
import dev.headway.cli.faults.Fixture.Stored;
import dev.headway.decoders.SessionEngine;
import dev.headway.devices.simulated.Protocol;
import dev.headway.log.EventCodec;
import dev.headway.log.LogCodec;
import dev.headway.log.ModelCodec;
import dev.headway.log.ModelFile;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Records;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import dev.headway.schemas.Topics;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.study.model.Model;
import dev.headway.study.session.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** This version opens what every release so far has stored. */
class FixturesTest {
    private static final String ALL = "dev.headway.cli.faults.Fixture#all";

    @Test
    void thisVersionHasFixturesWithAModelOfEachPreset() throws IOException {
        Fixture own = Fixture.current();
        assertThat(Protocol.values())
                .allSatisfy(preset -> assertThat(own.model(preset.key())).exists());
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void todaysSchemasAndAReleasesReadEachOther(Fixture fixture) throws IOException {
        Map<String, Schema> today = Records.schemas().stream().collect(Collectors.toMap(Schema::getFullName, s -> s));
        assertThat(fixture.schemas()).isNotEmpty().allSatisfy(released -> {
            assertThat(today).containsKey(released.getFullName());
            assertThat(breaches(released, today.get(released.getFullName()))).isEmpty();
        });
    }

    @Test
    void onlyANewFieldWithADefaultIsACompatibleChange() {
        Schema released = fields().optionalInt("a").endRecord();

        assertThat(breaches(released, fields().optionalInt("a").optionalInt("b").endRecord()))
                .isEmpty();
        assertThat(breaches(released, fields().optionalInt("a").requiredInt("b").endRecord()))
                .isNotEmpty();
        assertThat(breaches(released, fields().optionalLong("a").endRecord())).isNotEmpty();
        assertThat(breaches(released, fields().optionalInt("renamed").endRecord()))
                .isNotEmpty();
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void aRecordOfEachSchemaKeepsEveryValue(Fixture fixture) throws IOException {
        RecordDecoder decoder = fixture.decoder();
        Map<String, byte[]> records =
                fixture.read(Fixture.RECORDS).stream().collect(Collectors.toMap(Stored::key, Stored::value));
        for (Schema released : fixture.schemas()) {
            byte[] stored = records.get(released.getFullName());
            SpecificRecord today = decoder.decode(stored, SpecificRecord.class);
            BinaryMessageDecoder<GenericRecord> asReleased = new BinaryMessageDecoder<>(GenericData.get(), released);
            asReleased.addSchema(today.getSchema());

            assertThat(asReleased.decode(Records.encode(today))).isEqualTo(asReleased.decode(stored));
        }
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void savedModelsGiveTheEventsThatTheyGave(Fixture fixture) throws IOException {
        RecordDecoder decoder = fixture.decoder();
        List<Stored> records = new ArrayList<>(fixture.read(Fixture.BEFORE));
        records.addAll(fixture.read(Fixture.AFTER));
        Map<String, List<EventRecord>> expected = events(records, decoder);
        assertThat(Fixture.list(fixture.folder().resolve("models")))
                .hasSize(expected.size())
                .allSatisfy(file -> {
                    Model model = ModelCodec.fromAvro(ModelFile.read(file));
                    List<Entry> log = records.stream()
                            .filter(record -> record.inLog() && record.key().equals(model.driver()))
                            .sorted(Comparator.comparingLong(Stored::number))
                            .map(record -> LogCodec.decode(record.number(), record.value(), decoder)
                                    .entry())
                            .filter(entry -> !(entry instanceof Entry.ModelSwitch))
                            .toList();

                    assertThat(SessionEngine.decode(log::forEach, List.of(model)).stream()
                                    .map(event -> EventCodec.toAvro(event, (Entry.Open) log.get(0), 0)))
                            .isEqualTo(expected.get(model.driver()));
                });
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void savepointsResumeWithTheEventsThatWereStillToCome(Fixture fixture, @TempDir Path folder) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            KafkaConnection kafka = KafkaConnection.of(broker.address());
            Topics.create(kafka, new Topics.Layout(2, 1));
            Fixture.publish(kafka, fixture.schemas(), fixture.read(Fixture.BEFORE));
            Fixture.publish(kafka, List.of(), fixture.read(Fixture.AFTER));
        }
        for (LocalStack.Topology job : Fixture.JOBS) {
            Path checkpoint = folder.resolve("checkpoints").resolve(job.name()).resolve("saved/chk-1");
            Fixture.copyFolder(fixture.savepoint(job.name()), checkpoint);
        }
        Map<String, List<EventRecord>> expected = events(fixture.read(Fixture.AFTER), fixture.decoder());

        try (LocalStack stack = LocalStack.start(folder, 0, 2, Fixture.JOBS);
                TopicReader reader = TopicReader.fromStart(stack.kafka(), Topic.EVENTS)) {
            stack.awaitReady();
            Evidence.awaitDecoded(stack.kafka(), expected.size());
            List<Stored> sent = new ArrayList<>();
            Child.until("the last events", () -> {
                reader.readToEnd(record -> sent.add(new Stored(record.topic(), record.key(), 0, record.value())));
                return sent.size()
                        >= expected.values().stream().mapToInt(List::size).sum();
            });

            assertThat(events(sent, new RecordDecoder())).isEqualTo(expected);
            assertThat(stack.failures()).isEmpty();
        }
    }

    private static Map<String, List<EventRecord>> events(List<Stored> records, RecordDecoder decoder) {
        return records.stream()
                .filter(record -> !record.inLog())
                .map(record -> decoder.decode(record.value(), EventRecord.class))
                .collect(Collectors.groupingBy(EventRecord::getSession));
    }

    /** Rigs and jobs are upgraded in any order, so each side must read the other, and no field may go. */
    private static List<String> breaches(Schema released, Schema today) {
        Stream<String> unreadable = Stream.of(
                        SchemaCompatibility.checkReaderWriterCompatibility(today, released),
                        SchemaCompatibility.checkReaderWriterCompatibility(released, today))
                .flatMap(pair -> pair.getResult().getIncompatibilities().stream())
                .map(fault -> fault.getType() + " at " + fault.getLocation() + ": " + fault.getMessage());
        Stream<String> gone = released.getFields().stream()
                .filter(field -> today.getField(field.name()) == null)
                .map(field -> "the field " + field.name() + " is gone");
        return Stream.concat(unreadable, gone)
                .map(breach -> released.getName() + ": " + breach)
                .toList();
    }

    private static SchemaBuilder.FieldAssembler<Schema> fields() {
        return SchemaBuilder.record("Example").fields();
    }
}
