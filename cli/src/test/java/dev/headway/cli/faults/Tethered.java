package dev.headway.cli.faults;

import dev.headway.cli.terminal.Logs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Runs a {@code main} for as long as standard input is open, so that no process outlives a suite that is killed. It
 * answers each line there with the size of the live heap.
 */
public final class Tethered {
    static final String HEAP = "Live heap: ";

    private Tethered() {}

    /** Takes the log's file, the class to run, and its arguments. */
    public static void main(String[] args) throws ReflectiveOperationException {
        Thread tether = new Thread(Tethered::listen, "tether");
        tether.setDaemon(true);
        tether.start();
        Logs.toFile(Path.of(args[0]));
        Object rest = Arrays.copyOfRange(args, 2, args.length);
        Class.forName(args[1]).getMethod("main", String[].class).invoke(null, rest);
    }

    private static void listen() {
        Runtime runtime = Runtime.getRuntime();
        try {
            while (System.in.read() >= 0) {
                System.gc();
                System.out.println(HEAP + (runtime.totalMemory() - runtime.freeMemory()) + " bytes");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            runtime.halt(1);
        }
    }
}
