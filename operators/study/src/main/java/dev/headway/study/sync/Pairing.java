package dev.headway.study.sync;

import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Pairs two devices' moments: it tries single pairs as anchors, and follows the drift outward from the best of them. */
final class Pairing {
    private static final double MOST_DRIFT = 2e-3;
    private static final double WIDEST_NANOS = 50e6;
    /** Over a shorter time, jitter would pass for drift. */
    private static final double DRIFT_SPAN_NANOS = 20e9;

    private static final int ANCHORS = 10;
    private static final int NEIGHBOURS = 24;
    private static final int KEPT_PER_ANCHOR = 3;

    private record Anchor(int index, long offsetNanos, int support) {}

    private final List<Moment> reference;
    private final List<Moment> device;
    private final long[] times;
    private final double usualStep;
    private final double tolerance;

    Pairing(List<Moment> reference, List<Moment> device) {
        this.reference = reference;
        this.device = device;
        this.times = reference.stream().mapToLong(Moment::nanos).toArray();
        // Steps over two moments, so that a short pulse's width does not count as its spacing.
        long[] steps = IntStream.range(2, times.length)
                .mapToLong(i -> times[i] - times[i - 2])
                .sorted()
                .toArray();
        this.usualStep = steps[steps.length / 2] / 2.0;
        this.tolerance = Math.min(WIDEST_NANOS, 0.3 * usualStep);
    }

    Stream<Alignment> candidates(long expectedNanos) {
        int firstShared = (int) device.stream()
                .takeWhile(moment -> moment.nanos() + expectedNanos < times[0])
                .count();
        return IntStream.concat(
                        IntStream.range(0, ANCHORS).map(i -> i * device.size() / ANCHORS), IntStream.of(1, firstShared))
                .filter(index -> index < device.size())
                .distinct()
                .boxed()
                .flatMap(index -> reference.stream()
                        .filter(device.get(index)::canBe)
                        .map(moment ->
                                anchor(index, moment.nanos() - device.get(index).nanos()))
                        .sorted(Comparator.comparingInt((Anchor anchor) -> -anchor.support())
                                .thenComparingLong(anchor -> Math.abs(anchor.offsetNanos() - expectedNanos)))
                        .limit(KEPT_PER_ANCHOR))
                .map(this::follow);
    }

    private Anchor anchor(int index, long offsetNanos) {
        int support = 0;
        long origin = device.get(index).nanos();
        for (int i = index;
                i < Math.min(device.size(), index + NEIGHBOURS) && i - index - support < NEIGHBOURS / 2;
                i++) {
            Moment moment = device.get(i);
            support += partner(moment, moment.nanos() + offsetNanos, window(moment.nanos() - origin)) >= 0 ? 1 : 0;
        }
        return new Anchor(index, offsetNanos, support);
    }

    /** The fits hold the offset against the device's time. */
    private Alignment follow(Anchor anchor) {
        LineFit rough = new LineFit();
        long origin = device.get(anchor.index()).nanos();
        rough.add((double) origin, (double) anchor.offsetNanos(), 1);
        long span = 0;
        for (int direction : new int[] {1, -1}) {
            long last = origin;
            for (int i = anchor.index() + direction; i >= 0 && i < device.size(); i += direction) {
                Moment moment = device.get(i);
                int partner = partner(moment, map(rough, span).apply(moment.nanos()), window(moment.nanos() - last));
                if (partner >= 0) {
                    rough.add((double) moment.nanos(), (double) (times[partner] - moment.nanos()), 1);
                    last = moment.nanos();
                    span = Math.max(span, Math.abs(last - origin));
                }
            }
        }
        Alignment loose = measure(map(rough, span), tolerance, span);
        return measure(
                loose.map(), Math.min(tolerance, Math.max(2e6, 4 * loose.residualSeconds() * Nanos.SECOND)), span);
    }

    /** Pairs every moment again by one map, each partner once, and fits the map to those pairs. */
    private Alignment measure(ClockMap start, double window, long span) {
        LineFit fit = new LineFit();
        List<long[]> pairs = new ArrayList<>();
        BitSet taken = new BitSet();
        int inside = 0;
        for (Moment moment : device) {
            long expected = start.apply(moment.nanos());
            int partner = partner(moment, expected, window);
            inside += expected >= times[0] - window && expected <= times[times.length - 1] + window ? 1 : 0;
            if (partner >= 0 && !taken.get(partner)) {
                taken.set(partner);
                pairs.add(new long[] {moment.nanos(), times[partner]});
                fit.add((double) moment.nanos(), (double) (times[partner] - moment.nanos()), 1);
            }
        }
        ClockMap map = pairs.isEmpty() ? start : map(fit, span);
        double square = pairs.stream()
                .mapToDouble(pair -> Nanos.toSeconds(pair[1] - map.apply(pair[0])))
                .map(miss -> miss * miss)
                .average()
                .orElse(0);
        int within = position(map.apply(device.get(device.size() - 1).nanos()) + Math.round(window))
                - position(map.apply(device.get(0).nanos()) - Math.round(window));
        return new Alignment(
                map, pairs.size(), Math.max(pairs.size(), Math.min(inside, within)), Math.sqrt(square), false);
    }

    private static ClockMap map(LineFit fit, long span) {
        double drift = span < DRIFT_SPAN_NANOS / 2 ? 0 : Math.max(-MOST_DRIFT, Math.min(MOST_DRIFT, fit.slope(0)));
        return new ClockMap(Math.round(fit.meanY() - drift * fit.meanX()), drift);
    }

    /** The further from the last pair, the more the clocks may have drifted. */
    private double window(long sinceNanos) {
        return Math.min(0.3 * usualStep, tolerance + Math.abs(sinceNanos) * MOST_DRIFT / 2);
    }

    /** Returns the reference's nearest moment that can be this one, or -1. */
    private int partner(Moment moment, long nanos, double window) {
        int best = -1;
        for (int i = position(nanos - Math.round(window)); i < times.length && times[i] <= nanos + window; i++) {
            if (reference.get(i).canBe(moment)
                    && (best < 0 || Math.abs(times[i] - nanos) < Math.abs(times[best] - nanos))) {
                best = i;
            }
        }
        return best;
    }

    private int position(long nanos) {
        int found = Arrays.binarySearch(times, nanos);
        return found >= 0 ? found : -found - 1;
    }
}
