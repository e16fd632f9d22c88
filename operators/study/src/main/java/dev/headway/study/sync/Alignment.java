package dev.headway.study.sync;

import dev.headway.study.Nanos;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * How a device's clock relates to a reference, by the moments that both saw.
 *
 * @param matched the pairs of moments
 * @param overlapping the moments that the sparser of the two has while both were recording
 * @param residualSeconds the root mean square of the pairs' differences that the map leaves
 * @param ambiguous whether another offset fits as well, as for a regular pulse train, so that the expected one decided
 */
public record Alignment(ClockMap map, int matched, int overlapping, double residualSeconds, boolean ambiguous) {
    private static final int LEAST_MATCHED = 3;
    private static final double LEAST_SHARE = 0.6;
    private static final double RIVAL_SHARE = 0.8;

    /**
     * Finds the offset and drift, up to 2000 ppm, that pair the most moments. Either device may start or end first, miss
     * moments, have extra ones, or see the pulse inverted.
     *
     * @param reference in order of time, as is {@code device}
     * @param expectedNanos the offset to prefer where several fit
     * @return nothing if too few moments can be paired
     */
    public static Optional<Alignment> find(List<Moment> reference, List<Moment> device, long expectedNanos) {
        if (reference.size() < LEAST_MATCHED || device.size() < LEAST_MATCHED) {
            return Optional.empty();
        }
        int least = Math.max(LEAST_MATCHED, Math.min(reference.size(), device.size()) / 4);
        List<Alignment> fits = Stream.of(
                        device, device.stream().map(Moment::inverted).toList())
                .distinct()
                .flatMap(moments -> new Pairing(reference, moments).candidates(expectedNanos))
                .filter(fit -> fit.matched >= least && fit.matched >= LEAST_SHARE * fit.overlapping)
                .toList();
        long first = device.get(0).nanos();
        return fits.stream()
                .max(Comparator.comparingInt(Alignment::matched).thenComparingDouble(fit -> -fit.residualSeconds))
                .map(best -> choose(best, fits, first, first + expectedNanos));
    }

    private static Alignment choose(Alignment most, List<Alignment> fits, long first, long expected) {
        List<Alignment> full = fits.stream()
                .filter(fit -> fit.matched >= RIVAL_SHARE * most.matched || fit.matched >= most.matched - 1)
                .toList();
        double closest =
                full.stream().mapToDouble(Alignment::residualSeconds).min().orElseThrow();
        List<Alignment> rivals = full.stream()
                .filter(fit -> fit.residualSeconds <= 2 * closest + 0.001)
                .toList();
        Alignment nearest =
                Collections.min(rivals, Comparator.comparingLong(fit -> Math.abs(fit.map.apply(first) - expected)));
        Predicate<Alignment> same =
                fit -> Math.abs(fit.map.apply(first) - nearest.map.apply(first)) < 20 * Nanos.MILLISECOND;
        Alignment chosen = rivals.stream()
                .filter(same)
                .max(Comparator.comparingInt(Alignment::matched))
                .orElseThrow();
        return new Alignment(
                chosen.map,
                chosen.matched,
                chosen.overlapping,
                chosen.residualSeconds,
                !rivals.stream().allMatch(same));
    }
}
