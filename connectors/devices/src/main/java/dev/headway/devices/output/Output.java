package dev.headway.devices.output;

import java.io.Closeable;
import java.io.IOException;

/** A way from the rig to its simulator. */
public interface Output {

    /** Names the output in messages. */
    String name();

    /** Opens it, or throws a {@link BadInputException} if the rig file asks for what cannot be had. */
    Sender open() throws IOException;

    /** An open output. Sending never waits for the simulator. */
    interface Sender extends Closeable {

        /** Sends one event; {@code decidedNanos} is the rig's clock at the last sample that it used. */
        void send(String json, long decidedNanos) throws IOException;
    }
}
