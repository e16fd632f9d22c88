package dev.headway.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.dashboard.state.Planted;
import dev.headway.schemas.avro.FleetRecord;
import dev.headway.schemas.avro.ModeCode;
import java.util.List;
import org.junit.jupiter.api.Test;

class MetricsTest {
    @Test
    void everySeriesIsWellFormedAndAppearsOnce() {
        Planted planted = new Planted();
        planted.open("one", "secret-driver", "rig \"7\"\\\n", ModeCode.LIVE);
        planted.open("two", "secret-driver", "rig \"7\"\\\n", ModeCode.LIVE);
        planted.drive("b", Planted.fault(true, "Cz flat for 1 s"));
        planted.event("b", 0);
        planted.give("s/b", new FleetRecord("s", "b", 0L, 5000L, 1, 1L, 0L, 0L, 0L, null, 4.0, 8.0, 25.0, true));
        planted.tiles();

        String text = Metrics.of(planted.fleet.snapshot(), 2, 1);

        List<String> samples =
                text.lines().filter(line -> !line.startsWith("#")).toList();
        assertThat(samples)
                .allMatch(line ->
                        line.matches("headway_[a-z_]+(\\{([a-z]+=\"([^\"\\\\]|\\\\[n\"\\\\])*\",?)+})? [\\d.E-]+"))
                .contains(
                        "headway_sessions{study=\"s\",status=\"starting\"} 2.0",
                        "headway_rig_problems{study=\"s\",rig=\"b\",kind=\"flat\",status=\"fault\"} 1.0",
                        "headway_events_total{study=\"s\"} 1.0",
                        "headway_rig_latency_seconds{study=\"s\",rig=\"b\",percentile=\"99\"} 0.025");
        assertThat(samples)
                .map(line -> line.substring(0, line.lastIndexOf(' ')))
                .doesNotHaveDuplicates();
        assertThat(text).doesNotContain("secret-driver");
    }
}
