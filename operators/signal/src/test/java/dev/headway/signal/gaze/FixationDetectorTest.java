package dev.headway.signal.gaze;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FixationDetectorTest {
    private static final I2mcSettings SETTINGS = I2mcSettings.of(120, 1920);
    private static final long MS = 1_000_000;

    static Stream<FixationDetector> detectors() {
        return Stream.of(idt(), i2mc());
    }

    private static Idt idt() {
        return new Idt(Idt.Settings.of(100));
    }

    private static I2mc i2mc() {
        Gaze calibration = Gaze.simulated(20, 1, 3);
        return new I2mc(
                SETTINGS,
                I2mc.threshold(SETTINGS, calibration.nanos(), calibration.rows())
                        .orElseThrow());
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void fixationsAreFoundWhileEitherEyeIsSeen(FixationDetector detector) {
        List<Fixation> found =
                Gaze.simulated(6, 2, 3).lose(70, 150, 0).lose(200, 290, 1).through(detector);
        assertThat(found).hasSize(6);
        for (int i = 0; i < 6; i++) {
            assertThat(found.get(i).onsetNanos()).isCloseTo(i * 500L * MS, within(45 * MS));
            assertThat(found.get(i).durationNanos()).isCloseTo(500 * MS, within(90 * MS));
            assertThat(found.get(i).x()).isCloseTo(100 + 300 * (i % 3), within(2.0));
        }
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void aCopyMadeAtEverySampleChangesNothing(FixationDetector detector) {
        Gaze gaze = Gaze.simulated(8, 2, 8)
                .lose(80, 86, 0)
                .lose(83, 90, 1)
                .lose(200, 250, 0)
                .lose(210, 240, 1);
        List<Fixation> whole = gaze.through(detector);
        List<Fixation> resumed = new ArrayList<>();
        FixationDetector current = detector;
        for (int i = 0; i < gaze.rows().length; i++) {
            FixationDetector copy = current.copy();
            current.finish(ignored -> {});
            current = copy;
            gaze.step(i, current, resumed::add);
        }
        current.finish(resumed::add);
        assertThat(resumed).hasSizeGreaterThan(5).isEqualTo(whole);
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void stateStaysBoundedWhenGazeAndClockFreeze(FixationDetector detector) throws IOException {
        for (int i = 0; i < 8000; i++) {
            detector.step(0, 5, 5, ignored -> {});
        }
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        detector.writeState(new DataOutputStream(state));
        assertThat(state.size()).isLessThan(140_000);
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void noFixationSpansAHoleInTimeAndTimeCannotRunBack(FixationDetector detector) {
        Gaze gaze = Gaze.simulated(1, 1, 0);
        IntStream.range(30, 60).forEach(i -> gaze.nanos()[i] += 3_600_000 * MS);
        assertThat(gaze.through(detector)).hasSize(2).allMatch(fixation -> fixation.durationNanos() <= 251 * MS);
        detector.step(9, 0, 0, ignored -> {});
        assertThatThrownBy(() -> detector.step(8, 0, 0, ignored -> {})).hasMessageContainingAll("9 ns", "8 ns");
    }

    @Test
    void idtConfirmsAnOnsetWithTheTwelfthSampleAt120Hz() {
        Gaze gaze = Gaze.simulated(1, 1, 0);
        List<Long> onsets = new ArrayList<>();
        FixationListener listener = new FixationListener() {
            @Override
            public void started(long onsetNanos, double x, double y) {
                onsets.add(onsetNanos);
            }

            @Override
            public void ended(Fixation fixation) {
                throw new AssertionError("The eyes have not moved");
            }
        };
        Idt idt = idt();
        for (int i = 0; i < 60; i++) {
            gaze.step(i, idt, listener);
            assertThat(onsets).isEqualTo(i < 11 ? List.of() : List.of(0L));
        }
    }

    @Test
    void idtFollowsUnevenTimes() {
        long[] nanos = LongStream.of(0, 8, 60, 70, 130, 140, 150, 160)
                .map(ms -> ms * MS)
                .toArray();
        double[][] rows = DoubleStream.of(900, 10, 20, 30, 40, 500, 500, 500)
                .mapToObj(x -> new double[] {x, 0})
                .toArray(double[][]::new);
        assertThat(new Gaze(50, nanos, rows, new boolean[8]).through(idt()))
                .containsExactly(new Fixation(8 * MS, 140 * MS, 25, 0));
    }

    @Test
    void aShortLossEndsAnIdtFixationButIsFilledByI2mc() {
        Gaze gaze = Gaze.simulated(3, 1, 3).lose(85, 89, 0).lose(90, 94, 0);
        assertThat(gaze.through(idt())).hasSize(4);
        assertThat(gaze.through(i2mc())).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource({"12, true", "13, false"})
    void lossesUpToTheLimitAreFilledAlongTheGazesPath(int lost, boolean filled) {
        List<Sample> output = new ArrayList<>();
        GapFiller filler = new GapFiller(12, 500);
        for (int i = 0; i < lost + 4; i++) {
            filler.step(Sample.of(i, i >= 2 && i < lost + 2 ? Double.NaN : 3 * i, 7), output::add);
        }
        assertThat(output.stream().filter(Sample::hasPosition))
                .hasSize(filled ? lost + 4 : 4)
                .allMatch(sample -> Math.abs(sample.x() - 3.0 * sample.nanos()) < 1e-9);
    }

    @Test
    void streamingI2mcEqualsTheWholeRecordingsAndIsAtMost330MsLate() {
        Gaze gaze = Gaze.simulated(20, 1, 3);
        I2mc detector = i2mc();
        List<Fixation> live = new ArrayList<>();
        for (int i = 0; i < gaze.rows().length; i++) {
            long now = gaze.nanos()[i];
            gaze.step(i, detector, fixation -> {
                assertThat(now - fixation.endNanos()).isBetween(190 * MS, 330 * MS);
                live.add(fixation);
            });
        }
        detector.finish(live::add);
        assertThat(live).hasSize(20).isEqualTo(I2mc.detect(SETTINGS, gaze.nanos(), gaze.rows()));
    }

    @Test
    void gazeThatIsNeverTrackedHasNoFixationsAndNoThreshold() {
        Gaze gaze = Gaze.simulated(2, 1, 3).lose(0, 120, 0);
        assertThat(I2mc.detect(SETTINGS, gaze.nanos(), gaze.rows())).isEmpty();
        assertThat(I2mc.threshold(SETTINGS, gaze.nanos(), gaze.rows())).isEmpty();
    }
}
