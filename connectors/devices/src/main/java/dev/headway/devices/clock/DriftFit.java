package dev.headway.devices.clock;

import dev.headway.devices.source.Timing;
import dev.headway.signal.stats.Descriptive;
import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Fits a line to how far a device's observed times lie from its nominal rate, over the last minute.
 *
 * <p>Each half second gives one point: its earliest arrival, since transport only ever delays, or its median stamp.
 * The slope is the median over pairs of points half a window apart, so that stalls do not move it.
 */
final class DriftFit {
    private static final long BUCKET_NANOS = 500 * Nanos.MILLISECOND;
    private static final int MOST_POINTS = 120;
    private static final int FEWEST_POINTS = 6;
    private static final int RECENT_POINTS = 10;

    /** {@code offset} is the observed time less the {@code nominal} one, both in nanoseconds. */
    private record Point(double nominal, double offset) {}

    /** The observed time is {@code intercept + (1 + drift) * nominal}, give or take {@code scatterNanos}. */
    record Line(double intercept, double drift, double scatterNanos) {
        double at(double nominalNanos) {
            return intercept + (1 + drift) * nominalNanos;
        }
    }

    private final Timing timing;
    private final List<Point> bucket = new ArrayList<>();
    private final List<Point> points = new ArrayList<>();
    private long bucketStart;

    DriftFit(Timing timing) {
        this.timing = timing;
    }

    /** Takes one observation, and returns a new line about twice a second once there are enough. */
    Optional<Line> add(double nominalNanos, long observedNanos) {
        boolean full = !bucket.isEmpty() && Math.abs(observedNanos - bucketStart) >= BUCKET_NANOS;
        if (full) {
            bucket.sort(Comparator.comparingDouble(Point::offset));
            points.add(bucket.get(timing == Timing.ARRIVALS ? 0 : bucket.size() / 2));
            bucket.clear();
            if (points.size() > MOST_POINTS) {
                points.remove(0);
            }
        }
        if (bucket.isEmpty()) {
            bucketStart = observedNanos;
        }
        bucket.add(new Point(nominalNanos, observedNanos - nominalNanos));
        return full && points.size() >= FEWEST_POINTS ? Optional.of(fit()) : Optional.empty();
    }

    private Line fit() {
        int lag = points.size() / 2;
        double[] slopes = new double[points.size() - lag];
        Arrays.setAll(
                slopes,
                i -> (points.get(i + lag).offset() - points.get(i).offset())
                        / (points.get(i + lag).nominal() - points.get(i).nominal()));
        // On a busy machine a few points can suggest any slope, so one counts only if nearly all pairs agree on its
        // sign.
        boolean agreed = Descriptive.quantile(slopes, 0.1) * Descriptive.quantile(slopes, 0.9) > 0;
        double drift = agreed ? Descriptive.median(slopes) : 0;
        double[] levels = points.subList(Math.max(0, points.size() - RECENT_POINTS), points.size()).stream()
                .mapToDouble(point -> point.offset() - drift * point.nominal())
                .toArray();
        double intercept = Descriptive.quantile(levels, timing == Timing.ARRIVALS ? 0.25 : 0.5);
        double scatter = Descriptive.median(
                Arrays.stream(levels).map(level -> Math.abs(level - intercept)).toArray());
        return new Line(intercept, drift, scatter);
    }
}
