package dev.headway.recordings.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.headway.recordings.DriverFiles;
import dev.headway.recordings.Fixtures;
import dev.headway.recordings.Recordings;
import dev.headway.recordings.bids.BidsWriter;
import dev.headway.recordings.brainvision.BrainVisionWriter;
import dev.headway.recordings.file.Channels;
import dev.headway.recordings.file.FileNames;
import dev.headway.recordings.table.CsvWriter;
import dev.headway.recordings.xdf.XdfWriter;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.source.MemoryRecording;
import dev.headway.study.source.Modality;
import dev.headway.study.source.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JoinedRunTest {
    @TempDir
    Path folder;

    @Test
    void streamsOfOneFileThatDriftBy300PpmStayWithin2MsOverAnHour() {
        MemoryRecording written = new MemoryRecording("run").mark(3000, "go");
        add(written, "amp", Modality.EEG, 100, 0.04, 300e-6);
        add(written, "car", Modality.TELEMETRY, 50, 0, 0);
        XdfWriter.write(written, folder.resolve("run.xdf"));

        Recording read = Recordings.open(folder.resolve("run.xdf"), Study.parse("{study: s, sync: {pulse: pulse}}"));

        long[] times = Fixtures.times(read, 0);
        for (int i = 0; i < times.length; i += 5000) {
            assertThat(Nanos.toSeconds(times[i])).isCloseTo(0.04 + i / 100.0 * (1 + 300e-6), within(0.002));
        }
        assertThat(Fixtures.markers(read)).containsExactly(Fixtures.marker(3000, "go"));
        assertThat(read.warnings())
                .singleElement()
                .asString()
                .contains("'amp'", "offset 0.040", "drift 300.0 ppm", "residual");
    }

    @Test
    void aSimulatorLogIsPlacedByTheMarkersThatItSharesAndTheyCountOnce() {
        MemoryRecording eeg =
                new MemoryRecording("eeg").add(Fixtures.stream("amp", 100, "uV", null, "Cz"), new double[6000][1]);
        StringBuilder log = new StringBuilder("time,steering,event\n");
        Set<Integer> rows = Set.of(400, 520, 910, 1500, 1730, 2600);
        for (int row = 0; row < 3000; row++) {
            log.append(String.format(
                    Locale.ROOT,
                    "%.2f,%d,%s%n",
                    800 + row * 0.02,
                    row,
                    rows.contains(row) ? "2" : row == 2000 ? "crash" : ""));
        }
        rows.forEach(row -> eeg.mark(row * 0.02 - 5, "Stimulus/S  2"));
        BrainVisionWriter.write(eeg, folder.resolve("p1.vhdr"));
        Fixtures.write(folder.resolve("p1_log.csv"), log.toString());
        Study study = Study.parse("{study: s, sync: {files: [{file: '{name}_*.csv', by: markers}]}}");

        List<DriverFiles> drivers = DriverFiles.of(FileNames.list(folder), null, study);
        Recording run = drivers.get(0).open(study).get(0);

        assertThat(drivers).containsExactly(new DriverFiles("p1", List.of(folder.resolve("p1.vhdr"))));
        assertThat(Fixtures.times(run, 1)[0]).isZero();
        assertThat(Fixtures.times(run, 0)[0]).isEqualTo(Nanos.of(5));
        assertThat(Fixtures.markers(run))
                .hasSize(7)
                .contains(Fixtures.marker(8, "Stimulus/S  2"), Fixtures.marker(40, "crash"));
    }

    @Test
    void aCsvExportIsJoinedAgainByItsClock() {
        Recording drive = Fixtures.drive();
        CsvWriter.write(drive, folder.resolve("a.csv"));

        Recording run = Recordings.open(
                folder.resolve("a.csv"),
                Study.parse(
                        "{study: s, sync: {files: [{file: '{name}_car.csv'}, {file: '{name}_eye.csv'}, {file: '{name}_markers.csv'}]}}"));

        for (int stream = 0; stream < 3; stream++) {
            assertThat(Fixtures.times(run, stream)).isEqualTo(Fixtures.times(drive, stream));
        }
        assertThat(Fixtures.markers(run)).isEqualTo(Fixtures.markers(drive));
    }

    @Test
    void aBidsRunTakesInItsPhysioFiles() {
        Recording drive = Fixtures.drive();
        BidsWriter.write(drive, folder, "07", "1", "drive");
        Study study = Study.parse("study: s");

        List<DriverFiles> drivers = DriverFiles.of(List.of(folder), null, study);
        Recording run = drivers.get(0).open(study).get(0);

        assertThat(drivers)
                .singleElement()
                .satisfies(driver -> assertThat(driver.runs()).hasSize(1));
        assertThat(drivers.get(0).driver()).isEqualTo("07");
        assertThat(Channels.ofAllStreams(run)).isEqualTo(Channels.ofAllStreams(drive));
        assertThat(Fixtures.values(run, 1, 0)).isEqualTo(Fixtures.values(drive, 1, 0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {files: [{file: '{name}_none.csv'}]}                      | needs one file 'a_none.csv'
            {files: [{file: '{name}_car.csv', offset: 3600}]}         | do not overlap
            {files: [{file: '{name}_car.csv', by: markers}]}          | too few of their 0 and 0 markers
            {pulse: photodiode}                                       | no channel or marker that 'sync.pulse' names
            {pulse: Cz, reference: car}                               | no stream 'car'
            """)
    void whatCannotBeAlignedIsRefusedWithItsCause(String sync, String message) throws IOException {
        CsvWriter.write(Fixtures.drive(), folder.resolve("a.csv"));
        Files.delete(folder.resolve("a.headway.json"));

        assertThatThrownBy(
                        () -> Recordings.open(folder.resolve("a.csv"), Study.parse("{study: s, sync: " + sync + "}")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    /** Adds an hour of a device that sees a square wave of 0.5 Hz, and stamps its samples by its own clock. */
    private static void add(
            MemoryRecording recording, String name, Modality modality, int rateHz, double start, double drift) {
        double[][] rows = new double[3600 * rateHz][];
        Arrays.setAll(rows, i -> {
            double wave = Math.sin(Math.PI * (start + i * (1 + drift) / rateHz + 0.3));
            return new double[] {Math.max(-1, Math.min(1, 10 * wave))};
        });
        recording.add(Fixtures.stream(name, rateHz, "", modality, "pulse"), rows);
    }
}
