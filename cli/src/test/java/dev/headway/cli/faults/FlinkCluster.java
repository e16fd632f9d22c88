package dev.headway.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.headway.cli.Cli;
import dev.headway.cli.embedded.Ports;
import dev.headway.schemas.KafkaConnection;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.program.PackagedProgram;
import org.apache.flink.client.program.PackagedProgramUtils;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;

/** A standalone Flink cluster: a JobManager with high availability through ZooKeeper, and two TaskManagers. */
final class FlinkCluster implements AutoCloseable {
    private static final String ZOOKEEPER =
            "org.apache.flink.shaded.zookeeper3.org.apache.zookeeper.server.ZooKeeperServerMain";
    private static final String JOB_MANAGER = "org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint";
    private static final String TASK_MANAGER = "org.apache.flink.runtime.taskexecutor.TaskManagerRunner";

    /** One TaskManager has the slots for all jobs, so that the other can be spared. */
    private static final String SETTINGS = """
            jobmanager.bind-host: 127.0.0.1
            jobmanager.rpc.address: 127.0.0.1
            taskmanager.bind-host: 127.0.0.1
            taskmanager.host: 127.0.0.1
            rest.bind-address: 127.0.0.1
            rest.address: 127.0.0.1
            rest.port: %d
            web.submit.enable: false
            web.refresh-interval: 200 ms
            high-availability.type: zookeeper
            high-availability.zookeeper.quorum: 127.0.0.1:%d
            high-availability.zookeeper.client.session-timeout: 10 s
            high-availability.storageDir: file:%s
            heartbeat.interval: 1 s
            heartbeat.timeout: 10 s
            pekko.ask.timeout: 1 min
            zookeeper.sasl.disable: true
            taskmanager.load-balance.mode: SLOTS
            taskmanager.numberOfTaskSlots: 6
            taskmanager.cpu.cores: 1
            taskmanager.memory.task.heap.size: 384m
            taskmanager.memory.task.off-heap.size: 0b
            taskmanager.memory.framework.heap.size: 128m
            taskmanager.memory.framework.off-heap.size: 128m
            taskmanager.memory.managed.size: 0b
            taskmanager.memory.network.min: 64m
            taskmanager.memory.network.max: 64m
            taskmanager.memory.jvm-metaspace.size: 256m
            taskmanager.memory.jvm-overhead.min: 192m
            taskmanager.memory.jvm-overhead.max: 192m
            """;

    private final Path folder;
    private final int restPort = Child.port();
    private final HttpClient http = HttpClient.newHttpClient();
    private final Child zooKeeper;
    private final Child jobManager;
    private final Map<String, Child> taskManagers = new TreeMap<>();
    private final Set<JobID> jobs = new HashSet<>();

    FlinkCluster(Path folder) throws IOException {
        this.folder = folder;
        int zooPort = Child.port();
        Files.writeString(folder.resolve("config.yaml"), SETTINGS.formatted(restPort, zooPort, folder.resolve("ha")));
        Path zoo =
                Files.writeString(folder.resolve("zoo.cfg"), """
                dataDir=%s
                clientPortAddress=127.0.0.1
                clientPort=%d
                tickTime=1000
                admin.enableServer=false
                """.formatted(folder.resolve("zookeeper/data"), zooPort));
        zooKeeper = new Child(folder.resolve("zookeeper"), 128, ZOOKEEPER, zoo);
        jobManager = new Child(folder.resolve("jobmanager"), 384, JOB_MANAGER, "--configDir", folder);
        for (String id : List.of("taskmanager-0", "taskmanager-1")) {
            String named = "-Dtaskmanager.resource-id=" + id;
            taskManagers.put(id, new Child(folder.resolve(id), 512, TASK_MANAGER, "--configDir", folder, named));
        }
    }

    void start() throws IOException {
        for (Child child : children()) {
            child.start();
        }
    }

    Child jobManager() {
        return jobManager;
    }

    /** The TaskManager that runs the first subtask of the job's last vertex, which holds its state. */
    Child worker(JobID job) throws IOException, InterruptedException {
        JsonNode vertices = get("/jobs/" + job).path("vertices");
        JsonNode vertex = get("/jobs/" + job + "/vertices/"
                + vertices.get(vertices.size() - 1).path("id").asText());
        return taskManagers.get(vertex.at("/subtasks/0/taskmanager-id").asText());
    }

    /**
     * Submits what a job's {@code main} defines. The job gets no look back, so one that had lost its state could not
     * hide that by reading its sessions again.
     *
     * @param savepoint null to start afresh
     */
    JobID submit(Class<?> main, KafkaConnection kafka, int parallelism, String savepoint) throws Exception {
        Configuration settings =
                Configuration.fromMap(Map.of("execution.checkpointing.dir", "file:" + folder.resolve("checkpoints")));
        try (PackagedProgram program = PackagedProgram.newBuilder()
                        .setEntryPointClassName(main.getName())
                        .setArguments("--kafka", kafka.bootstrap(), "--longest-session-minutes", "0")
                        .build();
                RestClusterClient<String> client = client()) {
            JobGraph graph = PackagedProgramUtils.createJobGraph(program, settings, parallelism, false);
            if (savepoint != null) {
                graph.setSavepointRestoreSettings(SavepointRestoreSettings.forPath(savepoint, false));
            }
            assertThat(graph.getMaximumParallelism()).isEqualTo(parallelism);
            awaitTaskManagers();
            JobID id = client.submitJob(graph).get();
            jobs.add(id);
            return id;
        }
    }

    /** Stops a job with a savepoint, and returns where that is. */
    String suspend(JobID job) throws Exception {
        try (RestClusterClient<String> client = client()) {
            String savepoints = "file:" + folder.resolve("savepoints");
            jobs.remove(job);
            return client.stopWithSavepoint(job, false, savepoints, SavepointFormatType.CANONICAL)
                    .get(Cli.PATIENCE.toSeconds(), TimeUnit.SECONDS);
        }
    }

    void awaitTaskManagers() {
        Child.until(
                "both TaskManagers are registered",
                () -> get("/overview").path("taskmanagers").asInt() == 2);
    }

    /** Waits until every task of every job runs. */
    void awaitJobs() {
        for (JobID job : jobs) {
            Child.until("job " + job + " runs", () -> {
                JsonNode details = get("/jobs/" + job);
                return details.path("state").asText().equals("RUNNING")
                        && details.path("vertices").valueStream().allMatch(FlinkCluster::runs);
            });
        }
    }

    /** Waits until the job has completed a checkpoint since it came to this JobManager. */
    void awaitCheckpoint(JobID job) {
        Child.until(
                "a checkpoint",
                () -> get("/jobs/" + job + "/checkpoints")
                                .at("/counts/completed")
                                .asInt()
                        > 0);
    }

    @Override
    public void close() {
        children().forEach(Child::close);
    }

    private static boolean runs(JsonNode vertex) {
        return vertex.at("/tasks/RUNNING").asInt() == vertex.path("parallelism").asInt();
    }

    private List<Child> children() {
        return Stream.concat(Stream.of(zooKeeper, jobManager), taskManagers.values().stream())
                .toList();
    }

    private RestClusterClient<String> client() throws Exception {
        Map<String, String> address = Map.of("rest.address", Ports.LOOPBACK, "rest.port", Integer.toString(restPort));
        return new RestClusterClient<>(Configuration.fromMap(address), "faults");
    }

    private JsonNode get(String path) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://" + Ports.LOOPBACK + ":" + restPort + path))
                .timeout(Duration.ofMinutes(1))
                .build();
        return new ObjectMapper()
                .readTree(
                        http.send(request, HttpResponse.BodyHandlers.ofString()).body());
    }
}
