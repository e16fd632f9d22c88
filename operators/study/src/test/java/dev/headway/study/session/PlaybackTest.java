package dev.headway.study.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.settings.Faults;
import dev.headway.study.source.MemoryRecording;
import dev.headway.study.source.Recording;
import dev.headway.study.source.Samples;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PlaybackTest {
    private static final Study PLAIN = Study.parse("study: s");

    private static List<Entry> play(Recording recording, Study study, long fromNanos, long toNanos, long blockMs) {
        List<Entry> log = new ArrayList<>();
        try (Playback playback = new Playback(
                recording,
                ChannelMap.of(recording, study, new Faults()),
                fromNanos,
                toNanos,
                blockMs * Nanos.MILLISECOND,
                log::add)) {
            playback.playToEnd();
        }
        return log;
    }

    private static long[] times(Recording recording, List<Entry> log) {
        StreamTimes times =
                new StreamTimes(ChannelMap.of(recording, PLAIN, new Faults()).streams());
        LongStream.Builder all = LongStream.builder();
        for (Entry entry : log) {
            if (entry instanceof Entry.Clock clock) {
                times.accept(clock);
            } else if (entry instanceof Entry.Block block) {
                LongStream.of(times.nanosOf(block)).forEach(all::add);
            }
        }
        return all.build().toArray();
    }

    private static SourceStream stream(double rateHz, SourceChannel... channels) {
        return new SourceStream("amp", rateHz, List.of(channels));
    }

    @Property(tries = 40, seed = "2")
    void samplesKeepTheirTimesForAnyDriftHoleAndBlockSize(
            @ForAll @IntRange(min = -500, max = 500) int ppm,
            @ForAll @IntRange(min = 1, max = 900) int lost,
            @ForAll @IntRange(min = 1, max = 3000) int blockMs) {
        long[] nanos = LongStream.range(0, 5000)
                .filter(i -> i < 2000 || i >= 2000 + lost)
                .map(i -> Nanos.ofSample(i, 500 * (1 + ppm * 1e-6)))
                .toArray();
        Recording recording = new MemoryRecording("r")
                .add(stream(500, new SourceChannel("Cz", "uV")), nanos, new double[nanos.length][1]);

        List<Entry> log = play(recording, PLAIN, 0, Long.MAX_VALUE, blockMs);

        assertThat(times(recording, log)).isEqualTo(times(recording, play(recording, PLAIN, 0, Long.MAX_VALUE, 20)));
        long[] got = times(recording, log);
        assertThat(IntStream.range(0, nanos.length)
                        .mapToLong(i -> Math.abs(got[i] - nanos[i]))
                        .max()
                        .orElseThrow())
                .isLessThanOrEqualTo(StreamCutter.TOLERANCE_NANOS);
        assertThat(log.stream().filter(Entry.Clock.class::isInstance).count()).isLessThanOrEqualTo(4);
        assertThat(log.stream()
                        .mapToLong(entry -> entry instanceof Entry.Gap gap ? gap.toNanos() - gap.fromNanos() : 0)
                        .sum())
                .isCloseTo(lost * 2L * Nanos.MILLISECOND, within(Nanos.MILLISECOND));
    }

    @Test
    void twoStretchesHoldEverySampleAndMarkerOnce() {
        Recording recording = new MemoryRecording("r")
                .add(stream(100, new SourceChannel("Cz", "uV")), new double[1000][1])
                .mark(-1, "before")
                .mark(3.333, "at")
                .mark(11, "after");
        List<Entry> both = new ArrayList<>(play(recording, PLAIN, 0, Nanos.of(3.333), 20));
        both.addAll(play(recording, PLAIN, Nanos.of(3.333), Long.MAX_VALUE, 20));

        assertThat(times(recording, both))
                .isEqualTo(LongStream.range(0, 1000)
                        .map(i -> Nanos.ofSample(i, 100))
                        .toArray());
        assertThat(both)
                .filteredOn(Entry.Marker.class::isInstance)
                .extracting("label")
                .containsExactly("before", "at", "after");
    }

    @Test
    void aCodeInAChannelIsOneMarkerEvenWhereALabelRepeatsIt() {
        Study study = Study.parse("study: s\nstreams: {markers: {channels: [Marker]}}");
        Recording recording = new MemoryRecording("r")
                .add(stream(10, new SourceChannel("Marker", "")), new double[][] {{0}, {2}, {2}, {1}, {0}, {1}})
                .mark(0.3, "Stimulus/S  1");

        assertThat(play(recording, study, 0, Long.MAX_VALUE, 20))
                .filteredOn(Entry.Marker.class::isInstance)
                .extracting("label")
                .containsExactly("2", "Stimulus/S  1", "1");
    }

    @Test
    void channelsGoByTheStudyThenByTheirMetadataAndNoneIsLost() {
        Study study = Study.parse("""
                study: s
                streams:
                  eeg: {exclude: [M1]}
                  emg: {channels: [leg], unit: mV}
                  telemetry: {rename: {Wheel: steering}}
                """);
        Recording recording = new MemoryRecording("r")
                .add(
                        stream(
                                10,
                                new SourceChannel("Cz..", "uV"),
                                new SourceChannel("M1", "uV"),
                                new SourceChannel("VEOG", "uV"),
                                new SourceChannel("Leg", ""),
                                new SourceChannel("Wheel", "deg")),
                        new double[][] {{1, 2, 3, 4, 5}});

        assertThat(ChannelMap.of(recording, study, new Faults()).streams())
                .map(stream -> stream.modality() + " " + stream.labels() + stream.units())
                .containsExactly(
                        "EEG [Cz..][uV]",
                        "EOG [VEOG][uV]",
                        "EMG [Leg][uV]",
                        "TELEMETRY [steering][deg]",
                        "OTHER [M1][uV]");
        assertThat(play(recording, study, 0, Long.MAX_VALUE, 20))
                .filteredOn(Entry.Block.class::isInstance)
                .map(entry -> ((Entry.Block) entry).values()[0])
                .containsExactly(1f, 3f, 4000f, 5f, 2f);
    }

    @Test
    void samplesThatComeAfterTheirGapWasRecordedAreLeftOut() {
        List<Entry> log = new ArrayList<>();
        SessionAssembler assembler = new SessionAssembler(
                ChannelMap.of("rig", List.of(stream(10, new SourceChannel("Cz", "uV"))), PLAIN, new Faults()),
                0,
                log::add);
        assembler.samples(0, new Samples(new long[] {0}, new float[1]));
        assembler.silence(0, Nanos.of(0.3), "late");

        assertThat(assembler.samples(
                        0, new Samples(new long[] {Nanos.of(0.1), Nanos.of(0.2), Nanos.of(0.3)}, new float[3])))
                .isEqualTo(2);
        assertThat(log)
                .contains(
                        new Entry.Gap(0, Nanos.of(0.1), Nanos.of(0.3), "late"),
                        new Entry.Clock(0, 1, Nanos.of(0.3), 1e8, 0));
    }

    @Test
    void aCodeThatRepeatsCountsAgainOnlyInSparseSamplesAtUnevenSteps() {
        long[] nanos = {0, Nanos.of(0.01), Nanos.of(0.5)};
        Recording recording = new MemoryRecording("r")
                .add(stream(0, new SourceChannel("code", "")), nanos, new double[][] {{1}, {1}, {1}});
        Study study = Study.parse("{study: s, streams: {markers: {channels: [code]}}}");

        assertThat(play(recording, study, 0, Long.MAX_VALUE, 20))
                .filteredOn(Entry.Marker.class::isInstance)
                .containsExactly(new Entry.Marker(0, "1"), new Entry.Marker(nanos[2], "1"));
    }
}
