package dev.headway.devices.amplifier;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** An amplifier's program on loopback, which sends what it is given in pieces of random size. */
final class FakeServer implements AutoCloseable {
    private final ServerSocket server = new ServerSocket();
    private final Random random = new Random(3);
    private @Nullable Socket client;

    FakeServer(int port) throws IOException {
        server.setReuseAddress(true);
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        server.setSoTimeout(120_000);
    }

    int port() {
        return server.getLocalPort();
    }

    /** Waits for a client first, if there is none. */
    void send(byte[] bytes) throws IOException {
        if (client == null) {
            client = server.accept();
            client.setTcpNoDelay(true);
        }
        for (int at = 0, size; at < bytes.length; at += size) {
            size = Math.min(bytes.length - at, 1 + random.nextInt(60));
            client.getOutputStream().write(bytes, at, size);
        }
    }

    void hangUp() throws IOException {
        if (client != null) {
            client.close();
            client = null;
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        hangUp();
    }
}
