package dev.headway.devices.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.schemas.avro.EventRecord;
import dev.headway.schemas.avro.KindCode;
import dev.headway.study.Nanos;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventRelayTest {
    private final List<String> sent = new ArrayList<>();
    private long nowNanos;
    private boolean broken;

    private final EventRelay.SessionClock clock = new EventRelay.SessionClock() {
        @Override
        public long signalNanos() {
            return nowNanos;
        }

        @Override
        public long rigNanosAt(long signalNanos) {
            return signalNanos;
        }
    };

    private final Output output = new Output() {
        @Override
        public String name() {
            return "fake";
        }

        @Override
        public Sender open() {
            return new Sender() {
                @Override
                public void send(String json, long decidedNanos) throws IOException {
                    if (broken) {
                        throw new IOException("no route");
                    }
                    sent.add(json);
                }

                @Override
                public void close() {}
            };
        }
    };

    private static EventRecord event(int number, double expiresAt) {
        return EventRecord.newBuilder()
                .setId("s:" + number)
                .setStudy("study")
                .setDriver("d")
                .setSession("s")
                .setDecoderName("p300")
                .setKind(KindCode.DECISION)
                .setTime(0)
                .setDecidedAt(0.8)
                .setNumber(number)
                .setExpiresAt(expiresAt)
                .build();
    }

    @Test
    void anEventGoesOutOnceAndNeverAfterItExpires() throws IOException {
        nowNanos = 2 * Nanos.SECOND;
        try (EventRelay relay = new EventRelay(List.of(output))) {
            relay.accept("recognitions", event(0, 1.999), clock);
            relay.accept("recognitions", event(2, 2.5), clock);
            relay.accept("intentions", event(1, 3), clock);
            relay.accept("recognitions", event(2, 2.5), clock);

            assertThat(relay.counts()).isEqualTo(new EventRelay.Counts(2, 1, 1));
        }
        assertThat(sent.get(0))
                .contains("\"id\":\"s:2\"", "\"decoder\":\"p300\"", "\"topic\":\"recognitions\"", "\"expiresIn\":0.5");
        assertThat(sent.get(1)).contains("\"id\":\"s:1\"");
    }

    @Test
    void anOutputThatFailsIsAnAlarmUntilItWorksAgain() throws IOException {
        try (EventRelay relay = new EventRelay(List.of(output))) {
            broken = true;
            relay.accept("intentions", event(0, 1), clock);
            assertThat(relay.alarms()).containsExactly("The output fake fails: no route.");

            broken = false;
            relay.accept("intentions", event(1, 1), clock);
            assertThat(relay.alarms()).isEmpty();
        }
    }
}
