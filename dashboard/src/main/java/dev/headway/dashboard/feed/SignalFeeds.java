package dev.headway.dashboard.feed;

import dev.headway.dashboard.state.Fleet;
import dev.headway.dashboard.state.Traces;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** Reads a session's signals for as long as somebody watches it, once however many do. Thread-safe. */
public final class SignalFeeds {
    private static final List<Topic> TOPICS = List.of(Topic.EEG, Topic.EMG, Topic.GAZE, Topic.TELEMETRY, Topic.MARKERS);
    private static final Duration PAUSE = Duration.ofMillis(50);

    private final KafkaConnection kafka;
    private final Fleet fleet;
    private final Map<String, Watch> watches = new HashMap<>();

    public SignalFeeds(KafkaConnection kafka, Fleet fleet) {
        this.kafka = kafka;
        this.fleet = fleet;
    }

    /** Starts or joins the reading of a session. The caller closes the watch, once. */
    public synchronized Watch watch(Fleet.Source source) {
        Watch watch = watches.computeIfAbsent(source.opened().getSession(), id -> new Watch(source));
        watch.watchers++;
        return watch;
    }

    /** Returns the number of sessions whose signals are being read. */
    public synchronized int count() {
        return watches.size();
    }

    /** The reading of one session. */
    public final class Watch implements AutoCloseable {
        private final String session;
        private final Traces traces;
        private final Worker worker;
        private int watchers;

        private Watch(Fleet.Source source) {
            String id = source.opened().getSession();
            session = id;
            traces = new Traces(source.opened().getStreams(), stream -> fleet.clock(id, stream));
            worker = new Worker("dashboard-signals", () -> follow(source));
        }

        public Traces traces() {
            return traces;
        }

        private void follow(Fleet.Source source) throws InterruptedException {
            Instant since = Instant.ofEpochMilli(source.heardMillis()).minus(Traces.SPAN);
            try (RecordDecoder decoder = new RecordDecoder(kafka);
                    TopicReader reader = TopicReader.since(kafka, TOPICS, since)) {
                reader.keepTo(source.partition());
                while (Worker.wanted()) {
                    int count = reader.poll(PAUSE, record -> {
                        if (session.equals(record.key())) {
                            decoder.decodeIf(record.value(), SpecificRecord.class)
                                    .ifPresent(traces::accept);
                        }
                    });
                    if (count < 100) {
                        Thread.sleep(PAUSE.toMillis());
                    }
                }
            }
        }

        @Override
        public void close() {
            synchronized (SignalFeeds.this) {
                if (--watchers > 0) {
                    return;
                }
                watches.remove(session);
            }
            worker.close();
        }
    }
}
