package dev.headway.cli.faults;

import dev.headway.cli.embedded.Ports;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.Topic;
import dev.headway.schemas.Topics;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** Three Kafka processes, each a broker and a controller, with Kafka's own timeouts. Topics have three replicas. */
final class Brokers implements AutoCloseable {
    private static final int COUNT = 3;

    private final List<Child> nodes = new ArrayList<>();
    private final KafkaConnection kafka;

    Brokers(Path folder) throws Exception {
        List<String> addresses = addresses();
        List<String> controllers = addresses();
        String voters = IntStream.range(0, COUNT)
                .mapToObj(id -> id + "@" + controllers.get(id))
                .collect(Collectors.joining(","));
        String cluster = Uuid.randomUuid().toString();
        for (int id = 0; id < COUNT; id++) {
            Path home = folder.resolve("broker-" + id);
            Path data = Files.createDirectories(home.resolve("data"));
            format(data.toString(), id, cluster);
            Path settings = Files.writeString(home.resolve("server.properties"), """
                    process.roles=broker,controller
                    node.id=%d
                    log.dirs=%s
                    controller.quorum.voters=%s
                    controller.listener.names=CONTROLLER
                    listeners=PLAINTEXT://%s,CONTROLLER://%s
                    auto.create.topics.enable=false
                    initial.broker.registration.timeout.ms=600000
                    log.cleaner.dedupe.buffer.size=2097152
                    num.network.threads=1
                    num.io.threads=2
                    """.formatted(
                            id, data, voters, addresses.get(id), controllers.get(id)));
            nodes.add(new Child(home, 384, "kafka.Kafka", settings));
        }
        kafka = KafkaConnection.of(String.join(",", addresses));
    }

    KafkaConnection kafka() {
        return kafka;
    }

    void start() throws IOException {
        for (Child node : nodes) {
            node.start();
        }
    }

    void createTopics() {
        Child.until("the topics exist", () -> {
            Topics.create(kafka, new Topics.Layout(2, COUNT));
            return true;
        });
    }

    /** Waits until every replica of every topic is in step. */
    void awaitWhole() {
        Child.until(
                "every replica is in step",
                () -> describe(List.of(Topic.values())).stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .allMatch(partition -> partition.isr().size() == COUNT));
    }

    /** The broker that leads a partition of the EEG now. */
    Child leader(int partition) {
        return nodes.get(describe(List.of(Topic.EEG))
                .get(0)
                .partitions()
                .get(partition)
                .leader()
                .id());
    }

    @Override
    public void close() {
        nodes.forEach(Child::close);
    }

    private List<TopicDescription> describe(List<Topic> topics) {
        try (Admin admin = kafka.admin()) {
            List<String> names = topics.stream().map(Topic::topicName).toList();
            return List.copyOf(
                    kafka.await(admin.describeTopics(names).allTopicNames()).values());
        }
    }

    private static List<String> addresses() {
        return Stream.generate(() -> Ports.LOOPBACK + ":" + Child.port())
                .limit(COUNT)
                .toList();
    }

    private static void format(String data, int id, String cluster) throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                .setNodeId(id)
                .setClusterId(cluster)
                .setDirectories(List.of(data))
                .setMetadataLogDirectory(data)
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .run();
    }
}
