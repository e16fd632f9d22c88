package dev.headway.recordings.xdf;

import dev.headway.recordings.file.Limits;
import dev.headway.study.sync.LineFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Maps a sender's clock to the recorder's, from the offsets that were measured between them. The series is split
 * where the sender's clock was reset, and each part is fitted by a line with a Huber loss. Thresholds are pyxdf's.
 */
final class ClockOffsets {
    private static final double HUBER_SECONDS = 1e-4;
    private static final int ITERATIONS = 50;

    private record Offset(double time, double value) {}

    private record Part(double first, double last, double offset, double slope) {}

    private final List<Offset> offsets = new ArrayList<>();
    private final List<Part> parts = new ArrayList<>();

    /** Returns false if the numbers cannot be times. */
    boolean add(double time, double value) {
        return Limits.isTime(time) && Limits.isTime(value) && offsets.add(new Offset(time, value));
    }

    /** Whether the last offset is far from the others in its time or its value. */
    boolean endsWild() {
        int last = offsets.size() - 2;
        return last >= 2
                && (outliers(steps(Offset::time), 5, 5).test(last)
                        || outliers(steps(Offset::value), 1, 10).test(last));
    }

    void dropLast() {
        offsets.remove(offsets.size() - 1);
    }

    /** Fits the offsets, once all are added, and returns how often the clock was reset. */
    int fit() {
        double[] timeSteps = steps(Offset::time);
        double[] valueSteps = steps(Offset::value);
        IntPredicate oddTime = outliers(timeSteps, 5, 5);
        IntPredicate oddValue = outliers(valueSteps, 1, 10);
        int from = 0;
        for (int i = 0; i < offsets.size(); i++) {
            if (i == timeSteps.length || timeSteps[i] < 0 || (oddTime.test(i) && oddValue.test(i))) {
                // An outlet that closes can leave one wild last offset, which is no reset.
                boolean wild = from == i && i == timeSteps.length && i > 2 && timeSteps[i - 1] >= 0;
                if (!wild) {
                    parts.add(line(offsets.subList(from, i + 1)));
                }
                from = i + 1;
            }
        }
        return Math.max(0, parts.size() - 1);
    }

    /** Returns a correction for one pass over the stamps in file order. */
    DoubleUnaryOperator correction() {
        return new DoubleUnaryOperator() {
            private int at;

            @Override
            public double applyAsDouble(double stamp) {
                if (parts.isEmpty()) {
                    return stamp;
                }
                while (at + 1 < parts.size()
                        && Math.abs(stamp - parts.get(at).last())
                                >= Math.abs(stamp - parts.get(at + 1).first())) {
                    at++;
                }
                Part part = parts.get(at);
                double corrected = stamp + part.offset() + part.slope() * (stamp - part.first());
                return Math.max(-Limits.SECONDS, Math.min(Limits.SECONDS, corrected));
            }
        };
    }

    private double[] steps(ToDoubleFunction<Offset> field) {
        return IntStream.range(1, offsets.size())
                .mapToDouble(i -> field.applyAsDouble(offsets.get(i)) - field.applyAsDouble(offsets.get(i - 1)))
                .toArray();
    }

    private static IntPredicate outliers(double[] steps, double seconds, double deviations) {
        double median = median(Arrays.stream(steps));
        double spread = median(Arrays.stream(steps).map(step -> Math.abs(step - median)));
        return i -> Math.abs(steps[i] - median) > Math.max(seconds, deviations * spread);
    }

    private static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? 0 : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** Iteratively reweighted least squares, from a level line at the median. */
    private static Part line(List<Offset> part) {
        double first = part.get(0).time();
        double offset = median(part.stream().mapToDouble(Offset::value));
        double slope = 0;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            LineFit fit = new LineFit();
            for (Offset point : part) {
                double miss = Math.abs(point.value() - offset - slope * (point.time() - first));
                fit.add(point.time() - first, point.value(), Math.min(1, HUBER_SECONDS / miss));
            }
            slope = fit.slope(0);
            offset = fit.meanY() - slope * fit.meanX();
        }
        return new Part(first, part.get(part.size() - 1).time(), offset, slope);
    }
}
