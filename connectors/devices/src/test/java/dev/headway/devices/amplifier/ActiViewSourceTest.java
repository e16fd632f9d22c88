package dev.headway.devices.amplifier;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.devices.Capture;
import dev.headway.study.session.Entry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ActiViewSourceTest {
    /** An ActiveTwo MK2 in speed mode 4, with its CMS in range. */
    private static final int STATUS = 0x98_0000;

    @TempDir
    Path folder;

    private static byte[] samples(int from, int to) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int i = from; i < to; i++) {
            int trigger = i % 100 >= 30 && i % 100 < 35 ? 1 + i / 100 : 0;
            for (int value : new int[] {32 * i, -(1 << 23) + (i << 12), STATUS | trigger}) {
                bytes.writeBytes(new byte[] {(byte) value, (byte) (value >> 8), (byte) (value >> 16)});
            }
        }
        return bytes.toByteArray();
    }

    private Capture capture(int port, String channels) throws IOException {
        return new Capture(
                folder, "sources: [{type: actiview, port: %d, rate: 256, channels: %s}]".formatted(port, channels));
    }

    @Test
    void everySampleAndTriggerArrivesThroughSplitPacketsACutAndARestart() throws Exception {
        FakeServer first = new FakeServer(0);
        try (Capture capture = capture(first.port(), "[Cz, Pz, Status]")) {
            try (first) {
                first.send(Arrays.copyOf(samples(0, 301), 300 * 9 + 4));
            }
            capture.untilAlarm("does not answer");
            try (FakeServer second = new FakeServer(first.port())) {
                second.send(samples(300, 500));
            }
            capture.untilSamples(0, 500);

            assertThat(capture.streams().get(0).labels()).containsExactly("Cz", "Pz");
            assertThat(capture.column(0, 0)).isEqualTo(Capture.counting(0, 500));
            assertThat(capture.column(0, 1)).startsWith(-262_144f, -262_016f);
            capture.assertGapAfter(0, 299);
            List<Capture.Row> rows = capture.rows(0);
            assertThat(capture.all(Entry.Marker.class))
                    .isEqualTo(IntStream.range(0, 5)
                            .mapToObj(
                                    i -> new Entry.Marker(rows.get(100 * i + 30).nanos(), String.valueOf(1 + i)))
                            .toList());
        }
    }

    @Test
    void aWrongChannelCountIsCaughtByTheStatusChannel() throws Exception {
        try (FakeServer server = new FakeServer(0);
                Capture capture = capture(server.port(), "4, status: true")) {
            // Just the two samples that show it, since the source then hangs up.
            server.send(Arrays.copyOf(samples(0, 3), 2 * 4 * 3));

            assertThat(capture.untilAlarm("do not have 4 channels")
                            .rig()
                            .summary()
                            .get(0))
                    .contains("1 bad packets");
        }
    }
}
