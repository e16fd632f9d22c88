package dev.headway.flink.actor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.flink.record.Incoming;
import dev.headway.flink.record.Outgoing;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.avro.EventRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ActorClusterTest {
    @RegisterExtension
    static final MiniClusterExtension CLUSTER = new MiniClusterExtension(new MiniClusterResourceConfiguration.Builder()
            .setConfiguration(Configuration.fromMap(Map.of(
                    "jobmanager.bind-host", "127.0.0.1",
                    "taskmanager.bind-host", "127.0.0.1",
                    "rest.bind-address", "127.0.0.1")))
            .setNumberSlotsPerTaskManager(3)
            .build());

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void anyParallelismGivesTheEventsOfThePlainEngineWithoutKryo(int parallelism) throws Exception {
        List<String> sessions = List.of("a", "b", "c", "d");
        List<Incoming> records = new ArrayList<>();
        sessions.forEach(session -> records.addAll(Oddball.records(Oddball.log(session))));
        Collections.shuffle(records, new Random(parallelism));
        var environment = StreamExecutionEnvironment.getExecutionEnvironment(
                Configuration.fromMap(Map.of("pipeline.generic-types", "false")));
        environment.setParallelism(parallelism);
        Incoming someoneElse = new Incoming("withdrawals", 0, 0, "oddball/d9", -1, new byte[1]);

        List<Outgoing> output = new SessionActor(new NoKafka(Set.of()), ActorLimits.DEFAULT)
                .attach(
                        environment.fromData(records, Incoming.TYPE).rebalance().filter(record -> true),
                        environment.fromData(List.of(someoneElse), Incoming.TYPE))
                .executeAndCollect(records.size());

        RecordDecoder decoder = new RecordDecoder();
        for (String session : sessions) {
            assertThat(output.stream()
                            .filter(record -> record.topic() == Topic.RECOGNITIONS
                                    && record.key().equals(session))
                            .map(record -> decoder.decode(record.value(), EventRecord.class)))
                    .isEqualTo(Oddball.plainEvents(Oddball.log(session)));
        }
    }
}
