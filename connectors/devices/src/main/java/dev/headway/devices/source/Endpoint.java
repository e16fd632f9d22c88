package dev.headway.devices.source;

import dev.headway.study.settings.Settings;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Pattern;

/** A host and port from the rig file. */
public record Endpoint(String host, int port) {
    private static final String LOOPBACK = "127.0.0.1";
    private static final Pattern WITH_PORT_OR_SCHEME = Pattern.compile("[^:]*:[0-9]+|.*[/\\s].*");

    /** Reads the keys {@code host} and {@code port}. The host is this machine unless it is given. */
    public static Endpoint read(Settings settings, int usualPort) {
        String host = settings.text("host").orElse(LOOPBACK).strip();
        if (host.isEmpty() || WITH_PORT_OR_SCHEME.matcher(host).matches()) {
            settings.fault(
                    "host", "must be a name or an address alone, not '" + host + "'. The port goes under 'port'.");
        }
        return new Endpoint(host, settings.whole("port", usualPort, 1, 65_535));
    }

    /** Looks the host up. */
    public InetSocketAddress resolve() throws UnknownHostException {
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new UnknownHostException("no host is called '" + host + "'");
        }
        return address;
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
