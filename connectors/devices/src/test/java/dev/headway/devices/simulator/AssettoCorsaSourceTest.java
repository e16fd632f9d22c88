package dev.headway.devices.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.devices.Capture;
import dev.headway.study.source.Modality;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AssettoCorsaSourceTest {
    @TempDir
    Path folder;

    /** Waits for a request, and returns its packet so that it can be answered. */
    private static DatagramPacket expect(DatagramSocket game, int operation) throws IOException {
        game.setSoTimeout(120_000);
        while (true) {
            DatagramPacket packet = new DatagramPacket(new byte[64], 64);
            game.receive(packet);
            ByteBuffer request = ByteBuffer.wrap(packet.getData()).order(ByteOrder.LITTLE_ENDIAN);
            assertThat(packet.getLength()).isEqualTo(12);
            assertThat(request.getInt(8)).isIn(0, 1, 3);
            if (request.getInt(8) == operation) {
                return packet;
            }
        }
    }

    private static void drive(DatagramSocket game, int from, int to) throws IOException {
        expect(game, 0);
        // The first handshake goes unanswered, as while the game loads.
        var client = expect(game, 0).getSocketAddress();
        game.send(new DatagramPacket(new byte[408], 408, client));
        expect(game, 1);
        game.send(new DatagramPacket(new byte[100], 100, client));
        game.send(new DatagramPacket(new byte[212], 212, client));
        for (int i = from; i < to; i++) {
            ByteBuffer car = ByteBuffer.allocate(328).order(ByteOrder.LITTLE_ENDIAN);
            car.put(0, (byte) 'a')
                    .putInt(4, 328)
                    .putFloat(8, 88)
                    .putFloat(56, 0.75f)
                    .putFloat(60, 0.25f);
            car.putFloat(72, i).putInt(76, 4);
            game.send(new DatagramPacket(car.array(), 328, client));
        }
    }

    @Test
    void theCarsStateArrivesAcrossARestartOfTheGame() throws Exception {
        DatagramSocket first = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        int port = first.getLocalPort();
        Capture capture = new Capture(folder, "wait: 0.1\nsources: [{type: assetto-corsa, port: %d}]".formatted(port));
        try (capture) {
            try (first) {
                drive(first, 0, 20);
            }
            capture.untilSamples(0, 20).until(() -> !capture.gaps(0).isEmpty());
            try (DatagramSocket second = new DatagramSocket(port, InetAddress.getLoopbackAddress())) {
                drive(second, 20, 40);
                capture.untilSamples(0, 40).rig().end();
                expect(second, 3);
            }
        }

        assertThat(capture.streams().get(0).modality()).isEqualTo(Modality.TELEMETRY);
        assertThat(capture.streams().get(0).labels()).startsWith("steering", "brake", "gas", "speed", "clutch", "gear");
        assertThat(capture.column(0, 0)).isEqualTo(Capture.counting(0, 40));
        assertThat(capture.rows(0).get(7).values()).startsWith(7, 0.25f, 0.75f, 88, 0, 4);
        assertThat(capture.rig().summary().get(0)).contains("2 bad packets");
    }
}
