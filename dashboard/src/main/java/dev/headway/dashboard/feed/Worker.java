package dev.headway.dashboard.feed;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that does a job until it is closed, and starts the job again a second after any failure. */
final class Worker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final long RETRY_MILLIS = 1_000;
    private static final long CLOSE_MILLIS = 5_000;

    /** Runs until its thread is interrupted. */
    interface Job {
        void run() throws InterruptedException;
    }

    private final Thread thread;
    private volatile boolean closed;

    Worker(String name, Job job) {
        thread = new Thread(() -> repeat(job), name);
        thread.setDaemon(true);
        thread.start();
    }

    private void repeat(Job job) {
        String lastFailure = "";
        try {
            while (!closed) {
                try {
                    job.run();
                } catch (RuntimeException e) {
                    if (!closed && !e.toString().equals(lastFailure)) {
                        LOG.warn(
                                "{} failed and will try again",
                                Thread.currentThread().getName(),
                                e);
                    }
                    lastFailure = e.toString();
                    Thread.sleep(RETRY_MILLIS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static boolean wanted() {
        return !Thread.currentThread().isInterrupted();
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        try {
            thread.join(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
