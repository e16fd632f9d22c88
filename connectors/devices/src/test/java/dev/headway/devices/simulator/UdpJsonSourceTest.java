package dev.headway.devices.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headway.devices.Capture;
import dev.headway.study.BadInputException;
import dev.headway.study.session.Entry;
import dev.headway.study.session.SessionStream;
import dev.headway.study.source.Modality;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UdpJsonSourceTest {
    @TempDir
    Path folder;

    private int port;

    @BeforeEach
    void choosePort() throws IOException {
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
    }

    private Capture listening(String keys) throws Exception {
        Capture capture = new Capture(folder, "sources: [{type: udp, port: %d%s}]".formatted(port, keys));
        return capture.until(() -> !capture.notices().isEmpty());
    }

    /** Each datagram comes from a new socket, as after a restart of the simulator. */
    private void send(String... datagrams) throws IOException {
        for (String datagram : datagrams) {
            try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
                byte[] bytes = datagram.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
                socket.send(new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), port));
            }
        }
    }

    @Test
    void markersTelemetryAndBoardsArrive() throws Exception {
        try (Capture capture = listening("")) {
            send(
                    "{'marker': 2}\n{'marker': 'stop \u00e9'}\0",
                    "{'telemetry': {'steering': -0.5, 'brake': true, 'speed': 50}}",
                    "{'marker': 'board', 'boards': [{'board': 7, 'symbol': 1, 'x': 10, 'y': 20},"
                            + " {'board': 8, 'symbol': 2, 'x': 30, 'y': 40}]}");
            capture.untilSamples(1, 2).untilSamples(0, 1);

            assertThat(capture.streams())
                    .extracting(SessionStream::modality)
                    .containsExactly(Modality.TELEMETRY, Modality.BOARDS);
            assertThat(capture.streams().get(1).labels()).containsExactly("board", "symbol", "x", "y");
            assertThat(capture.rows(0).get(0).values()).containsExactly(-0.5f, 1, Float.NaN, 50);
            assertThat(capture.rows(1).get(1).values()).containsExactly(8, 2, 30, 40);
            List<Entry.Marker> markers = capture.all(Entry.Marker.class);
            assertThat(markers).extracting(Entry.Marker::label).containsExactly("2", "stop \u00e9", "board");
            assertThat(capture.rows(1))
                    .extracting(Capture.Row::nanos)
                    .containsOnly(markers.get(2).nanos());
        }
    }

    @Test
    void theDelayAndAnAgeMoveAMarkerBack() throws Exception {
        try (Capture capture = listening(", delay: 0.25")) {
            long before = System.nanoTime();
            send("{'marker': 'go', 'age': 0.1}");
            capture.until(() -> !capture.all(Entry.Marker.class).isEmpty());

            assertThat(capture.all(Entry.Marker.class)).containsExactly(new Entry.Marker(0, "go"));
            assertThat(capture.rig().rigNanosAt(350_000_000)).isBetween(before, System.nanoTime());
        }
    }

    @Test
    void badDatagramsAreCountedAndWhatIsGoodInThemIsKept() throws Exception {
        try (Capture capture = listening(", telemetry: [steering], boards: false")) {
            send(
                    "{'marker': 'cu",
                    "'}",
                    "17",
                    "[".repeat(5000),
                    "{'markr': 'go'}",
                    "{'marker': {}}",
                    "{'marker': 'old', 'age': -1}",
                    "{'boards': []}",
                    "{'marker': 'kept', 'telemetry': {'steering': 'left'}}",
                    "{'telemetry': {'steering': 1e99}}",
                    "{'telemetry': {'steering': 3, 'wiper': 1}}");
            capture.untilSamples(0, 1);

            assertThat(capture.column(0, 0)).containsExactly(3f);
            assertThat(capture.all(Entry.Marker.class))
                    .extracting(Entry.Marker::label)
                    .containsExactly("kept");
            assertThat(capture.notices())
                    .anyMatch(notice -> notice.contains("Bad packet number 1: a datagram is not JSON"));
            assertThat(capture.rig().summary().get(0)).contains("11 bad packets");
        }
    }

    @Test
    void aPortInUseIsRefused() throws Exception {
        try (DatagramSocket other = new DatagramSocket(port, InetAddress.getLoopbackAddress());
                Capture capture =
                        new Capture(folder, "sources: [{type: udp, port: %d}]".formatted(other.getLocalPort()))) {
            assertThatThrownBy(() -> capture.untilSamples(0, 1))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("cannot listen");
        }
    }
}
