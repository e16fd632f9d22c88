package dev.headway.devices.amplifier;

import dev.headway.devices.source.Endpoint;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;

/** A connection to an amplifier's program, which only ever sends. An interrupt ends a read. */
final class TcpLink implements AutoCloseable {
    private static final int CONNECT_MILLIS = 2_000;
    /** A pulled cable closes nothing, so a long silence counts as the end. */
    private static final int SILENCE_MILLIS = 10_000;

    private final SocketChannel channel;
    private final InputStream in;

    private TcpLink(SocketChannel channel) throws IOException {
        this.channel = channel;
        this.in = channel.socket().getInputStream();
    }

    /** @param remedy a clause that says how to make the program listen */
    static TcpLink open(Endpoint endpoint, String remedy) throws IOException {
        SocketChannel channel = SocketChannel.open();
        try {
            channel.socket().connect(endpoint.resolve(), CONNECT_MILLIS);
            channel.socket().setSoTimeout(SILENCE_MILLIS);
            return new TcpLink(channel);
        } catch (IOException e) {
            channel.close();
            throw new IOException("it does not answer (" + e.getMessage() + "); " + remedy, e);
        }
    }

    /** Reads at least one byte into what remains of the buffer. */
    void readSome(ByteBuffer buffer) throws IOException {
        try {
            int count = in.read(buffer.array(), buffer.arrayOffset() + buffer.position(), buffer.remaining());
            if (count < 0) {
                throw new EOFException("it closed the connection");
            }
            buffer.position(buffer.position() + count);
        } catch (SocketTimeoutException e) {
            throw new IOException("it sent nothing for " + SILENCE_MILLIS / 1000 + " s", e);
        }
    }

    /** Reads exactly so many bytes, however TCP has split them, as a little-endian buffer. */
    ByteBuffer read(int bytes) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
        while (buffer.hasRemaining()) {
            readSome(buffer);
        }
        return buffer.flip();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
