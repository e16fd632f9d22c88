package dev.headway.devices.clock;

import dev.headway.devices.source.Chunk;
import dev.headway.devices.source.Timing;
import dev.headway.signal.stats.Descriptive;
import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives the samples of one stream with a rate their times on the rig's clock.
 *
 * <p>Times come from counting samples, so they hold no jitter. The period is steered towards a line fitted to the
 * observed times, which follows drift. A chunk that is suddenly late is held back: if the next ones catch up, the
 * transport stalled and the count holds; if they do not, the device paused or lost samples, and the clock steps
 * forward, which leaves a gap. Time never steps back. Not thread-safe.
 */
public final class DeviceClock {
    /** No crystal is this far off. A device that seems to be is not sending in real time, and is timed by count. */
    private static final double MOST_DRIFT = 0.05;

    private static final double MOST_SLEW = 0.01;
    private static final long SLEW_NANOS = 2 * Nanos.SECOND;
    private static final long MOST_LATE_NANOS = 200 * Nanos.MILLISECOND;
    /** A busy machine reads late for a while, so arrivals that are up to this late pass for {@link #BUSY_NANOS}. */
    private static final long MOST_BUSY_LATE_NANOS = Nanos.SECOND;

    private static final long BUSY_NANOS = 3 * Nanos.SECOND;
    private static final int FITS_FOR_ALARM = 4;
    private static final long SMALL_JUMP_NANOS = 20 * Nanos.MILLISECOND;
    private static final long HOLD_NANOS = 400 * Nanos.MILLISECOND;
    private static final long LONGEST_HOLD_NANOS = 1500 * Nanos.MILLISECOND;

    /** Takes chunks as they get their times. */
    public interface Listener {
        void timed(Chunk chunk, long[] nanos);

        /** The clock stepped forward within one run of data. */
        void stepped(long byNanos);

        /** Returns the time before which the stream is recorded as missing, or {@link Long#MIN_VALUE}. */
        long gapEndNanos();
    }

    /** {@code offset} is how much later the chunk was observed than the count says. */
    private record Held(Chunk chunk, double offset) {}

    private final double nominalPeriod;
    private final Timing timing;
    private final Listener listener;
    private final List<Held> held = new ArrayList<>();

    private DriftFit fit;
    private boolean running;
    private boolean anchored;
    private long index;
    private double nextNanos;
    private double period;
    private long heldSamples;
    private double lowestOffset;
    private long fallingAtNanos;
    private double lastOffset;
    private double jitterNanos;
    private double drift;
    private int fitsOffRate;
    private long promptAtNanos;
    private long errorNanos;

    public DeviceClock(double rateHz, Timing timing, Listener listener) {
        this.nominalPeriod = Nanos.SECOND / rateHz;
        this.period = nominalPeriod;
        this.timing = timing;
        this.listener = listener;
        this.fit = new DriftFit(timing);
    }

    public void add(Chunk chunk) {
        heldSamples += chunk.lostBefore() + chunk.count();
        double offset = chunk.observedNanos() - (nextNanos + (heldSamples - 1) * period);
        if (held.isEmpty() || offset < lowestOffset - SMALL_JUMP_NANOS) {
            lowestOffset = offset;
            fallingAtNanos = chunk.arrivalNanos();
        }
        held.add(new Held(chunk, offset));
        promptAtNanos = offset <= MOST_LATE_NANOS ? chunk.arrivalNanos() : promptAtNanos;
        if (anchored && (onTime(offset) || onlyBusy(offset, chunk.arrivalNanos()))) {
            jitterNanos += (Math.min(Math.abs(offset - lastOffset), jumpNanos()) - jitterNanos) / 32;
            lastOffset = offset;
            release(held.size());
        } else if (chunk.arrivalNanos() - fallingAtNanos >= HOLD_NANOS) {
            anchor();
        } else {
            advanceTo(chunk.arrivalNanos());
        }
    }

    /** Stops waiting for more evidence on chunks that have been held for long. */
    public void advanceTo(long nowNanos) {
        while (holding() && nowNanos - held.get(0).chunk().arrivalNanos() >= LONGEST_HOLD_NANOS) {
            anchor();
        }
    }

    /** Ends a run of data. What is held gets its times, and the next chunk starts afresh, after a gap. */
    public void reset() {
        while (holding()) {
            anchor();
        }
        anchored = false;
    }

    public boolean holding() {
        return !held.isEmpty();
    }

    /** How far the times may be off, apart from the device's constant delay. */
    public long errorNanos() {
        return errorNanos;
    }

    /** The rate that the device really sends at, by the rig's clock. */
    public double measuredRateHz() {
        return Nanos.SECOND / (nominalPeriod * Math.max(1e-3, 1 + drift));
    }

    /** Whether the device has kept far from its nominal rate for some seconds. */
    public boolean offRate() {
        return fitsOffRate >= FITS_FOR_ALARM;
    }

    private boolean onlyBusy(double offset, long arrivalNanos) {
        return timing == Timing.ARRIVALS
                && offset <= MOST_BUSY_LATE_NANOS
                && arrivalNanos - promptAtNanos < BUSY_NANOS
                && listener.gapEndNanos() <= nextNanos;
    }

    private boolean onTime(double offset) {
        return offset <= MOST_LATE_NANOS + 4 * (timing == Timing.STAMPS ? jitterNanos : 0)
                && (timing == Timing.ARRIVALS || offset - lastOffset <= jumpNanos());
    }

    /** The smallest jump in stamps that means a loss: under one sample where they are exact, more where they jitter. */
    private double jumpNanos() {
        return 0.6 * nominalPeriod + Math.min(100 * jitterNanos, SMALL_JUMP_NANOS + 8 * jitterNanos);
    }

    private void anchor() {
        double[] offsets = held.stream().mapToDouble(Held::offset).toArray();
        if (!running && offsets.length > 2) {
            jitterNanos = Descriptive.median(IntStream.range(1, offsets.length)
                    .mapToDouble(i -> Math.abs(offsets[i] - offsets[i - 1]))
                    .toArray());
        }
        int run = timing == Timing.ARRIVALS ? offsets.length : beforeLastingJump(offsets);
        double step = Descriptive.quantile(Arrays.copyOf(offsets, run), timing == Timing.ARRIVALS ? 0 : 0.5);
        double taken = anchored && step <= jumpNanos() ? 0 : Math.max(step, leastStep());
        if (anchored && taken > 0) {
            listener.stepped(Math.round(taken));
        }
        nextNanos += taken;
        lastOffset = offsets[run - 1] - taken;
        errorNanos = Math.round(Math.abs(step - taken) + jitterNanos)
                + held.get(0).chunk().uncertaintyNanos();
        promptAtNanos = held.get(run - 1).chunk().arrivalNanos();
        fit = new DriftFit(timing);
        running = true;
        anchored = true;
        release(run);
    }

    /** A new run starts after a visible gap. With no stamps to say otherwise, it also starts after a recorded one. */
    private double leastStep() {
        double afterLastSample = running ? period : Double.NEGATIVE_INFINITY;
        return timing == Timing.STAMPS
                ? afterLastSample
                : Math.max(afterLastSample, listener.gapEndNanos() + period - nextNanos);
    }

    private int beforeLastingJump(double[] offsets) {
        int run = offsets.length;
        double lowestLater = Double.POSITIVE_INFINITY;
        for (int i = offsets.length - 1; i > 0; i--) {
            lowestLater = Math.min(lowestLater, offsets[i]);
            if (lowestLater - offsets[i - 1] > jumpNanos()) {
                run = i;
            }
        }
        return run;
    }

    /** Times the first chunks that are held, and weighs the others again. */
    private void release(int count) {
        List<Chunk> chunks = held.stream().map(Held::chunk).toList();
        held.clear();
        heldSamples = 0;
        chunks.subList(0, count).forEach(this::time);
        chunks.subList(count, chunks.size()).forEach(this::add);
    }

    private void time(Chunk chunk) {
        double first = nextNanos + chunk.lostBefore() * period;
        long[] nanos = new long[chunk.count()];
        Arrays.setAll(nanos, i -> Math.round(first + i * period));
        nextNanos = first + chunk.count() * period;
        index += chunk.lostBefore() + chunk.count();
        fit.add((index - 1) * nominalPeriod, chunk.observedNanos()).ifPresent(line -> steer(line, chunk));
        listener.timed(chunk, nanos);
    }

    private void steer(DriftFit.Line line, Chunk chunk) {
        double behind = line.at(index * nominalPeriod) - nextNanos;
        drift = line.drift();
        fitsOffRate = Math.abs(drift) > MOST_DRIFT ? fitsOffRate + 1 : 0;
        errorNanos = Math.round(Math.abs(behind) + line.scatterNanos()) + chunk.uncertaintyNanos();
        double slew =
                lastOffset > MOST_LATE_NANOS ? 0 : behind / Math.max(SLEW_NANOS, 2 * chunk.count() * nominalPeriod);
        period = Math.abs(drift) > MOST_DRIFT
                ? nominalPeriod
                : nominalPeriod * (1 + drift + Math.max(-MOST_SLEW, Math.min(MOST_SLEW, slew)));
    }
}
