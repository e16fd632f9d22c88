package dev.headway.cli.terminal;

import dev.headway.study.Nanos;
import java.util.Locale;

/** A progress bar on standard error; where that is no terminal, a plain line now and then. Any thread may advance it. */
public final class Progress implements AutoCloseable {
    private static final int WIDTH = 30;
    private static final long REDRAW_NANOS = 100 * Nanos.MILLISECOND;
    private static final long PLAIN_LINE_NANOS = 5 * Nanos.SECOND;

    private final Terminal terminal;
    private final String task;
    private final long total;
    private final long startNanos = System.nanoTime();
    private long shownNanos = startNanos;
    private long done;
    private boolean closed;

    /** Starts a task of {@code total} units of any kind. */
    public Progress(Terminal terminal, String task, long total) {
        this.terminal = terminal;
        this.task = task;
        this.total = Math.max(total, 1);
        show();
    }

    public synchronized void advance(long units) {
        set(done + units);
    }

    public synchronized void set(long units) {
        boolean finishes = done < total && units >= total;
        done = Math.min(units, total);
        long pause = terminal.interactive() ? REDRAW_NANOS : PLAIN_LINE_NANOS;
        if (!closed && (finishes || System.nanoTime() - shownNanos >= pause)) {
            show();
        }
    }

    /** Prints a line without tearing the bar. */
    public synchronized void note(String line) {
        boolean drawn = terminal.interactive() && !closed;
        terminal.err().println((drawn ? "\r\033[K" : "") + line);
        if (drawn) {
            show();
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            if (done < total) {
                show();
            }
            if (terminal.interactive()) {
                terminal.err().println();
            }
        }
    }

    private void show() {
        shownNanos = System.nanoTime();
        double share = done / (double) total;
        String figures =
                String.format(Locale.ROOT, "%3d%% %d s", (int) (100 * share), (shownNanos - startNanos) / Nanos.SECOND);
        if (terminal.interactive()) {
            int filled = (int) (WIDTH * share);
            terminal.err()
                    .print("\r\033[K" + task + " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + figures);
            terminal.err().flush();
        } else {
            terminal.err().println(task + " " + figures);
        }
    }
}
