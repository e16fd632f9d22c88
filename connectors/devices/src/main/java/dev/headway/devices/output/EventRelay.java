package dev.headway.devices.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.schemas.EventRepeats;
import dev.headway.schemas.RecordJson;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.study.Nanos;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Passes a session's events to the rig's outputs: each once, and none that has expired. Thread-safe. */
public final class EventRelay implements Closeable {
    /** A session's signal time, as the rig knows it. */
    public interface SessionClock {
        long signalNanos();

        /** Returns the reading of {@link System#nanoTime} at a signal time. */
        long rigNanosAt(long signalNanos);
    }

    /** How many events went out, were too old to, and came a second time. */
    public record Counts(long sent, long expired, long repeated) {}

    private record Open(String name, Output.Sender sender) {}

    private final List<Open> outputs = new ArrayList<>();
    private final Map<String, String> failures = new TreeMap<>();
    private final EventRepeats repeats = new EventRepeats();
    private long sent;
    private long expired;
    private long repeated;

    public EventRelay(List<Output> outputs) throws IOException {
        try {
            for (Output output : outputs) {
                this.outputs.add(new Open(output.name(), output.open()));
            }
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    public synchronized void accept(String topic, EventRecord event, SessionClock clock) {
        if (!repeats.isNew(topic, event)) {
            repeated++;
            return;
        }
        ObjectNode json = RecordJson.of(event).put("topic", topic);
        if (secondsLeft(event, clock) < 0) {
            expired++;
            return;
        }
        sent++;
        for (Open output : outputs) {
            double left = secondsLeft(event, clock);
            if (left >= 0) {
                send(output, json.put("expiresIn", left).toString(), clock.rigNanosAt(Nanos.of(event.getDecidedAt())));
            }
        }
    }

    private static double secondsLeft(EventRecord event, SessionClock clock) {
        return event.getExpiresAt() - Nanos.toSeconds(clock.signalNanos());
    }

    private void send(Open output, String json, long decidedNanos) {
        try {
            output.sender().send(json, decidedNanos);
            failures.remove(output.name());
        } catch (IOException e) {
            failures.put(output.name(), "The output %s fails: %s.".formatted(output.name(), e.getMessage()));
        }
    }

    public synchronized Counts counts() {
        return new Counts(sent, expired, repeated);
    }

    /** Names the outputs whose last event could not be sent. */
    public synchronized List<String> alarms() {
        return List.copyOf(failures.values());
    }

    @Override
    public synchronized void close() throws IOException {
        for (Open output : outputs) {
            output.sender().close();
        }
        outputs.clear();
    }
}
