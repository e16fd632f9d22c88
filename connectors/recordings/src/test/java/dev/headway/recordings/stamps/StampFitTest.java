package dev.headway.recordings.stamps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.recordings.file.Timeline;
import dev.headway.study.Nanos;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StampFitTest {
    private final Random random = new Random(3);

    @Test
    void roundedJitteryStampsThatStepBackGiveTheNominalRateAndKeepAHole() {
        double[] delays = random.doubles(1000, -0.01, 0.01).toArray();
        IntToDoubleFunction truth = i -> i / 256.02 + (i < 6000 ? 0 : 0.5);

        StreamClock clock = fit(12_000, i -> Math.rint(1000 * (truth.applyAsDouble(i) + delays[i / 12])) / 1000)
                .following(0);

        assertThat(clock.rateHz()).isEqualTo(256);
        // 500 delays of 5.8 ms place the end of a line to 0.5 ms; this allows four times that.
        assertFollows(clock, truth, 0.002);
    }

    @Test
    void oneLostSampleAmongSteadyStampsIsAHole() {
        IntToDoubleFunction truth = i -> (i < 3072 ? i : i + 1) / 500.0;

        assertFollows(fit(9000, truth).following(0), truth, 1e-9);
        assertFollows(fit(9000, truth).straight(500), truth, 1e-9);
    }

    @Test
    void stampsInWholeMillisecondsAt2048HzAreRegular() {
        StreamClock clock = fit(20_000, i -> Math.rint(i / 2.048) / 1000).following(0);

        assertThat(clock.rateHz()).isEqualTo(2048);
        assertFollows(clock, i -> i / 2048.0, 1e-5);
    }

    @Test
    void stampsRoundedToWholeSecondsStillGiveTheRate() {
        StreamClock clock = fit(30_000, i -> Math.rint(i / 256.0)).following(0);

        assertThat(clock.rateHz()).isEqualTo(256);
        assertFollows(clock, i -> i / 256.0, 0.02);
    }

    @Test
    void stampsTakenAsBurstsArriveLoseNothing() {
        IntToDoubleFunction bursts = i -> (i - i % 50) / 1000.0 + (i % 50) * 0.0008;

        assertFollows(fit(9000, bursts).straight(1000), i -> i / 1000.0 - 0.0049, 0.0002);
        assertFollows(fit(9000, bursts).following(0), i -> i / 1000.0 - 0.0049, 0.0002);
    }

    @Test
    void aSenderThatStallsAndCatchesUpLosesNothing() {
        assertFollows(
                fit(9000, i -> i >= 4000 && i < 4020 ? 4020 / 250.0 : i / 250.0).following(0), i -> i / 250.0, 0.001);
    }

    @Test
    void aRateThatWandersIsFollowed() {
        IntToDoubleFunction truth = i -> i / 250.0 + 0.02 * Math.sin(i / 20_000.0);

        assertFollows(fit(100_000, truth).following(0), truth, 0.001);
    }

    @Test
    void unevenStampsAreKeptAndGoOnAfterTheClockIsSetBack() {
        StampFit fit = fit(5, i -> new double[] {50, 50.1, 50.9, 1, 1.05}[i]);

        StreamClock clock = fit.following(0);

        assertThat(clock.rateHz()).isZero();
        assertThat(clock.endNanos() - clock.firstNanos()).isEqualTo(Nanos.of(1.75) + 1);
        assertThat(fit.faults()).singleElement().asString().contains("jump back");
    }

    private static StampFit fit(int count, IntToDoubleFunction seconds) {
        StampFit fit = new StampFit(true);
        IntStream.range(0, count).forEach(i -> fit.add(Nanos.of(seconds.applyAsDouble(i))));
        return fit;
    }

    private static void assertFollows(StreamClock clock, IntToDoubleFunction truth, double seconds) {
        Timeline timeline = Objects.requireNonNull(clock.timeline());
        double worst = IntStream.range(0, (int) clock.samples())
                .mapToDouble(i -> Math.abs(Nanos.toSeconds(timeline.nanosAt(i)) - truth.applyAsDouble(i)))
                .max()
                .orElseThrow();
        assertThat(worst).isLessThan(seconds);
    }
}
