package dev.headway.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.cli.Cli;
import dev.headway.devices.simulated.Cap;
import dev.headway.devices.simulated.Protocol;
import dev.headway.devices.simulated.SimulatedDriver;
import dev.headway.devices.simulated.Simulation;
import dev.headway.recordings.xdf.XdfReader;
import dev.headway.study.Study;
import dev.headway.study.source.Cursor;
import dev.headway.study.source.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
    @TempDir
    Path folder;

    @Test
    void itWritesAFileForEachDriverAndAStudyAndSaysThatTheyAreSimulated() throws IOException {
        String out =
                simulate("erp --drivers 2 --minutes 0.1 --mains 60").succeeded().out();
        Path first = folder.resolve("driver-01.xdf");
        byte[] bytes = Files.readAllBytes(first);

        assertThat(out).contains("driver-02.xdf", "bad channel", "This data is simulated");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("driver-01.xdf", "driver-02.xdf", "study.yaml");
        assertThat(XdfReader.read(first).simulated()).isTrue();
        assertThat(Study.read(folder.resolve("study.yaml")).mainsHz()).containsExactly(60.0);
        assertThat(Files.mismatch(first, folder.resolve("driver-02.xdf"))).isNotNegative();
        assertThat(simulate("erp --minutes 0.1 --mains 60").succeeded().err()).contains("driver-02.xdf");
        assertThat(first).hasBinaryContent(bytes);
    }

    @Test
    void theFileReadsBackAsTheRigThatTheOptionsDescribe() {
        simulate("recognition --minutes 0.4 --seed 5 --run 2 --effect 2 --cap 19 --rate 128 --phase offline --pulse")
                .succeeded();
        Recording expected = Simulation.of(
                        Protocol.RECOGNITION, SimulatedDriver.of(5, 1).withEffect(2), 2)
                .withMinutes(0.4)
                .withCap(Cap.STANDARD_19)
                .withEegRate(128)
                .withOfflinePhase()
                .withPulse()
                .recording();
        Recording read = XdfReader.read(folder.resolve("driver-01.xdf"));

        assertThat(read.streams()).isEqualTo(expected.streams());
        assertThat(all(read.markers())).isEqualTo(all(expected.markers()));
        for (int stream = 0; stream < expected.streams().size(); stream++) {
            assertThat(values(read, stream)).isEqualTo(values(expected, stream));
            assertThat(times(read, stream)).isEqualTo(times(expected, stream));
        }
    }

    @Test
    void aDropoutIsAHoleInTheFile() {
        simulate("erp --minutes 0.1 --dropout eeg@1+2 --dropout eeg@5 --loose-electrode Cz@1 --late-markers 0.1@2")
                .succeeded();

        assertThat(times(XdfReader.read(folder.resolve("driver-01.xdf")), 0)).hasSize(3 * 256);
    }

    @ParameterizedTest
    @CsvSource({
        "breaking, braking",
        "erp --drivers 0, --drivers",
        "erp --minutes -1, a second",
        "erp --cap 21, biosemi",
        "erp --mains 55, 50 or 60",
        "erp --effect -1, effect size",
        "erp --phase offline, recognition",
        "erp --control after-cue, anticipation",
        "erp --dropout 60, eeg@60+2",
        "erp --late-markers eeg@1, delay"
    })
    void badOptionsAreRefusedBeforeAnythingIsWritten(String arguments, String hint) {
        assertThat(simulate(arguments).refusal()).contains(hint);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void itReplacesNeitherAnEditedStudyNorAnotherRecording() throws IOException {
        Files.writeString(folder.resolve("study.yaml"), "study: mine");
        Files.writeString(folder.resolve("driver-01.xdf"), "mine");

        assertThat(simulate("erp").refusal()).contains("study.yaml", "driver-01.xdf", "--out");
        assertThat(folder.resolve("study.yaml")).hasContent("study: mine");
        assertThat(folder.resolve("driver-01.xdf")).hasContent("mine");
    }

    private Cli.Result simulate(String arguments) {
        return Cli.run(Stream.concat(Stream.of("simulate", "--out", folder), Arrays.stream(arguments.split(" ")))
                .toArray());
    }

    private static <T> List<T> all(Cursor<T> cursor) {
        List<T> items = new ArrayList<>();
        cursor.drain(items::add);
        return items;
    }

    private static long[] times(Recording recording, int stream) {
        return all(recording.samples(stream)).stream()
                .flatMapToLong(chunk -> Arrays.stream(chunk.nanos()))
                .toArray();
    }

    private static int[] values(Recording recording, int stream) {
        return all(recording.samples(stream)).stream()
                .flatMapToInt(chunk ->
                        IntStream.range(0, chunk.values().length).map(i -> Float.floatToIntBits(chunk.values()[i])))
                .toArray();
    }
}
