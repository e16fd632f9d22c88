package dev.headway.study.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlignmentTest {
    private static final ClockMap TRUTH = new ClockMap(Nanos.of(-431.7), 300e-6);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void devicesThatDriftBy300PpmStayWithin2MsOverAnHourDespiteMissedAndExtraMoments(int seed) {
        Random random = new Random(seed);
        List<Moment> reference = new ArrayList<>();
        List<Moment> device = new ArrayList<>();
        for (double seconds = 0; seconds < 4000; seconds += 2 + 6 * random.nextDouble()) {
            if (random.nextDouble() > 0.1 && seconds < 3900) {
                device.add(new Moment(Nanos.of(seconds + 0.016 * (random.nextDouble() - 0.5)), "x"));
            }
            if (random.nextDouble() < 0.05) {
                device.add(new Moment(Nanos.of(seconds + 1), "x"));
            }
            if (random.nextDouble() > 0.1 && seconds > 432) {
                reference.add(new Moment(TRUTH.apply(Nanos.of(seconds)), "x"));
            }
        }

        Alignment found = Alignment.find(reference, device, 0).orElseThrow();

        assertThat(found.ambiguous()).isFalse();
        assertThat(found.map().drift()).isCloseTo(300e-6, within(1e-6));
        assertThat(found.residualSeconds()).isCloseTo(0.016 / Math.sqrt(12), within(0.001));
        for (long nanos : new long[] {Nanos.of(400), Nanos.of(4000)}) {
            assertThat(found.map().apply(nanos)).isCloseTo(TRUTH.apply(nanos), within(2 * Nanos.MILLISECOND));
        }
    }

    @Test
    void aRegularTrainIsCalledAmbiguousAndTheExpectedOffsetDecides() {
        List<Moment> reference =
                IntStream.range(0, 400).mapToObj(i -> edge(i, 0)).toList();
        List<Moment> device =
                IntStream.range(20, 380).mapToObj(i -> edge(i, -3.02)).toList();

        Alignment found = Alignment.find(reference, device, Nanos.of(3)).orElseThrow();

        assertThat(found.ambiguous()).isTrue();
        assertThat(found.map().offsetNanos()).isCloseTo(Nanos.of(3.02), within(1000L));
    }

    @Test
    void unrelatedMomentsAreNotAligned() {
        assertThat(Alignment.find(scattered(1), scattered(2), 0)).isEmpty();
    }

    @Test
    void anEdgeIsTimedBetweenSamplesAndNoiseAtTheMiddleOrAGapMakesNone() {
        EdgeDetector detector = new EdgeDetector(0, 10, 15);
        List<Moment> edges = new ArrayList<>();
        double[] values = {0, 6, 4, 0, 2.5, 7.5, 10, 10, 0};
        for (int i = 0; i < values.length; i++) {
            detector.step(i * 10L, values[i], edges::add);
        }
        detector.step(500, 10, edges::add);

        assertThat(edges).containsExactly(new Moment(45, Moment.RISE), new Moment(75, Moment.FALL));
    }

    private static Moment edge(int index, double offsetSeconds) {
        return new Moment(Nanos.of(index * 0.125 + offsetSeconds), index % 2 == 0 ? Moment.RISE : Moment.FALL);
    }

    private static List<Moment> scattered(int seed) {
        return new Random(seed)
                .longs(300, 0, 600 * Nanos.SECOND)
                .sorted()
                .mapToObj(nanos -> new Moment(nanos, "x"))
                .toList();
    }
}
