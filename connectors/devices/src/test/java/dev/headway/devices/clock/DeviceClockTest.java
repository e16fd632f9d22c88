package dev.headway.devices.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headway.devices.source.Chunk;
import dev.headway.devices.source.Timing;
import dev.headway.study.Nanos;
import dev.headway.study.source.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceClockTest {
    private static final double RATE = 500;
    private static final long PERIOD = 2_000_000;
    private static final int BLOCK = 10;
    private static final long START = 7_000 * Nanos.SECOND;

    private final List<Long> times = new ArrayList<>();
    private final List<Long> steps = new ArrayList<>();
    private final Random random = new Random(1);
    private long gapEnd = Long.MIN_VALUE;

    private DeviceClock clock(Timing timing) {
        return new DeviceClock(RATE, timing, new DeviceClock.Listener() {
            @Override
            public void timed(Chunk chunk, long[] nanos) {
                Arrays.stream(nanos).forEach(times::add);
            }

            @Override
            public void stepped(long byNanos) {
                steps.add(byNanos);
            }

            @Override
            public long gapEndNanos() {
                return gapEnd;
            }
        });
    }

    private static Chunk arriving(long nanos) {
        return Chunk.arrived(BLOCK, new float[BLOCK], List.of(), 0, nanos);
    }

    private static long endOfBlock(int block) {
        return START + ((block + 1L) * BLOCK - 1) * PERIOD;
    }

    private long transport() {
        return Math.round(-4e6 * Math.log(1 - random.nextDouble()));
    }

    private long[] intervals() {
        return IntStream.range(1, times.size())
                .mapToLong(i -> times.get(i) - times.get(i - 1))
                .toArray();
    }

    private void assertSmooth() {
        LongSummaryStatistics intervals = Arrays.stream(intervals()).summaryStatistics();
        assertThat(intervals.getMin()).isGreaterThan(PERIOD * 97 / 100);
        assertThat(intervals.getMax()).isLessThan(PERIOD * 103 / 100);
    }

    @ParameterizedTest
    @ValueSource(doubles = {499.83, 500, 502.5})
    void followsADriftingDeviceForAnHourThroughJitter(double trueRate) {
        DeviceClock clock = clock(Timing.ARRIVALS);
        for (int block = 0; block < 180_000; block++) {
            clock.add(arriving(START + Nanos.ofSample((block + 1L) * BLOCK - 1, trueRate) + transport()));
        }

        long worst = IntStream.range(10_000, times.size())
                .mapToLong(i -> Math.abs(times.get(i) - START - Nanos.ofSample(i, trueRate)))
                .max()
                .orElseThrow();
        assertThat(times.size()).isEqualTo(1_800_000);
        assertThat(worst).isLessThan(PERIOD / 2);
        assertThat(clock.measuredRateHz()).isCloseTo(trueRate, within(0.005));
        assertThat(clock.errorNanos()).isBetween(1L, PERIOD / 2);
        assertSmooth();
    }

    @Test
    void burstsAndStallsLeaveNoGap() {
        DeviceClock clock = clock(Timing.ARRIVALS);
        for (int block = 0; block < 3000; block++) {
            int burstEnd = block >= 1000 && block < 1250 ? 1249 : block / 50 * 50 + 49;
            clock.add(arriving(endOfBlock(burstEnd) + block % 50 * 1000L));
        }

        assertThat(steps).isEmpty();
        assertThat(times).hasSize(30_000);
        assertThat(times.get(29_999)).isCloseTo(endOfBlock(2999), within(Nanos.MILLISECOND));
        assertSmooth();
    }

    @Test
    void aBusyMachineThatReadsLateForSecondsLeavesNoGapAndRaisesNoAlarm() {
        DeviceClock clock = clock(Timing.ARRIVALS);
        long arrival = 0;
        for (int block = 0; block < 3000; block++) {
            long late =
                    block % 250 >= 100 && block % 250 < 200 ? Nanos.of(0.25 + 0.3 * random.nextDouble()) : transport();
            arrival = Math.max(arrival, endOfBlock(block) + late);
            clock.add(arriving(arrival));
            assertThat(clock.offRate()).isFalse();
        }

        assertThat(steps).isEmpty();
        assertThat(times.get(29_999)).isCloseTo(endOfBlock(2999), within(PERIOD));
    }

    @Test
    void aBacklogAtTheStartIsPutInThePast() {
        DeviceClock clock = clock(Timing.ARRIVALS);
        for (int block = 0; block < 100; block++) {
            clock.add(arriving(endOfBlock(Math.max(block, 15))));
        }

        assertThat(times.get(0)).isEqualTo(START);
    }

    @Test
    void aDeviceThatIsFasterThanRealTimeIsTimedByCountAndItsErrorIsReported() {
        DeviceClock clock = clock(Timing.ARRIVALS);
        for (int block = 0; block < 3000; block++) {
            clock.add(arriving(START + block * 5L * Nanos.MILLISECOND));
        }

        assertThat(times).hasSize(30_000);
        assertThat(intervals()).containsOnly(PERIOD);
        assertThat(clock.measuredRateHz()).isCloseTo(2000, within(1.0));
        assertThat(clock.offRate()).isTrue();
        assertThat(clock.errorNanos()).isGreaterThan(30 * Nanos.SECOND);
    }

    @Test
    void aDeviceThatPausesStepsForwardAndLosesNothing() {
        DeviceClock clock = clock(Timing.ARRIVALS);
        for (int block = 0; block < 400; block++) {
            clock.add(arriving(endOfBlock(block) + (block < 200 ? 0 : 3 * Nanos.SECOND)));
        }

        assertThat(steps).containsExactly(3 * Nanos.SECOND);
        assertThat(times.get(2000)).isEqualTo(START + 2000 * PERIOD + 3 * Nanos.SECOND);
        assertThat(times).hasSize(4000);
    }

    @Test
    void aNewRunStartsAfterTheRecordedGapEvenWithABacklog() {
        DeviceClock clock = clock(Timing.ARRIVALS);
        clock.add(arriving(endOfBlock(0)));
        clock.reset();
        gapEnd = START + 10 * Nanos.SECOND;
        for (int block = 0; block < 500; block++) {
            clock.add(arriving(gapEnd + Nanos.SECOND));
        }
        clock.reset();

        assertThat(times).hasSize(5010);
        assertThat(times.get(BLOCK)).isGreaterThanOrEqualTo(gapEnd);
    }

    @Test
    void exactStampsAreKeptAndEvenOneLostSampleIsAGap() {
        DeviceClock clock = clock(Timing.STAMPS);
        long[] stamps = LongStream.range(0, 5000)
                .filter(i -> i != 57 && i != 2003 && (i < 2050 || i > 2060))
                .map(i -> START + i * PERIOD)
                .toArray();
        Samples all = new Samples(stamps, new float[stamps.length]);
        for (int from = 0; from < stamps.length; from += BLOCK) {
            int to = Math.min(stamps.length, from + BLOCK);
            Chunk.stamped(all.slice(from, to), RATE, stamps[to - 1], 0).forEach(clock::add);
        }

        assertThat(times).isEqualTo(Arrays.stream(stamps).boxed().toList());
        assertThat(steps).containsExactly(PERIOD, PERIOD, 11 * PERIOD);
    }

    @Test
    void jitterOfMoreThanAPeriodIsTakenOutOfStampsWithoutBias() {
        DeviceClock clock = clock(Timing.STAMPS);
        for (int i = 0; i < 30_000; i++) {
            long stamp = START + i * PERIOD + Math.round(3e6 * random.nextGaussian());
            clock.add(new Chunk(1, new float[1], List.of(), 0, stamp, START + i * PERIOD, 0));
        }

        assertThat(steps).isEmpty();
        assertThat(times.get(29_000)).isCloseTo(START + 29_000 * PERIOD, within(300_000L));
        assertSmooth();
    }

    @Test
    void timeNeverMovesBackWhateverTheStampsDo() {
        DeviceClock clock = clock(Timing.STAMPS);
        long shift = 0;
        for (int block = 0; block < 20_000; block++) {
            shift += random.nextInt(100) == 0 ? Nanos.of(2 * random.nextGaussian()) : 0;
            clock.add(
                    new Chunk(BLOCK, new float[BLOCK], List.of(), 0, endOfBlock(block) + shift, endOfBlock(block), 0));
        }
        clock.reset();

        assertThat(times.size()).isEqualTo(200_000);
        assertThat(Arrays.stream(intervals()).min().orElseThrow()).isGreaterThan(PERIOD * 9 / 10);
    }
}
