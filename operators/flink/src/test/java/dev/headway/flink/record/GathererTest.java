package dev.headway.flink.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.schemas.Topic;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class GathererTest {
    private final List<String> sent = new ArrayList<>();

    private void send(OneInputStreamOperatorTestHarness<Outgoing, Outgoing> harness, int count) throws Exception {
        for (int i = 0; i < count; i++) {
            String key = "k" + sent.size();
            sent.add(key);
            harness.processElement(new Outgoing(Topic.INTENTIONS, key, new byte[0]), 0);
        }
    }

    @Test
    void recordsWaitOnlyWhileTheyAreManyAndNeverPastACheckpoint() throws Exception {
        try (var harness = new OneInputStreamOperatorTestHarness<>(new Gatherer())) {
            harness.setup(new Outgoing.Serializer());
            harness.open();
            send(harness, Gatherer.MANY);
            assertThat(harness.extractOutputValues()).hasSize(Gatherer.MANY);

            harness.setProcessingTime(Gatherer.SPAN_MILLIS);
            send(harness, 2);
            assertThat(harness.extractOutputValues()).hasSize(Gatherer.MANY);
            harness.setProcessingTime(Gatherer.SPAN_MILLIS + Gatherer.WAIT_MILLIS);
            assertThat(harness.extractOutputValues()).hasSameSizeAs(sent);

            send(harness, 2);
            harness.prepareSnapshotPreBarrier(1);
            assertThat(harness.extractOutputValues()).hasSameSizeAs(sent);

            harness.setProcessingTime(2 * Gatherer.SPAN_MILLIS);
            send(harness, 1);
            assertThat(harness.extractOutputValues()).extracting(Outgoing::key).isEqualTo(sent);
        }
    }
}
