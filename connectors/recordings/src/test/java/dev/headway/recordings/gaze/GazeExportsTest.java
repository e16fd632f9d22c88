package dev.headway.recordings.gaze;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.recordings.Fixtures;
import dev.headway.recordings.Recordings;
import dev.headway.recordings.file.FileRecording;
import dev.headway.study.source.Modality;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GazeExportsTest {
    @TempDir
    Path folder;

    /** Each export has three samples 10 ms apart: both eyes at 100 and 300, one eye at 100, and none. Rows end with ~. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            EyeLink    | MSG 990 go~SAMPLES GAZE LEFT RIGHT RATE 100.00~1000 100 5 9 300 5 9 .....~EFIX L 1 2~1010 100 5 9 . . 0.0~1020 . . 0.0 . . 0.0~1030 1
            SMI        | ## [iView]~## Sample Rate:;100~Time;Type;Trial;L POR X [px];L POR Y [px];R POR X [px];R POR Y [px]~0;MSG;1;# Message: go~10000;SMP;1;100;5;300;5~20000;SMP;1;100;5;0;0~30000;SMP;1;0;0;0;0
            Tobii      | Recording date:;2009~~Timestamp;GazePointXLeft;GazePointYLeft;ValidityLeft;GazePointXRight;GazePointYRight;ValidityRight;Event~0;;;;;;;go~10;100;5;0;300;5;0;~20;100;5;1;-1280;-1024;4;~30;-1280;-1024;4;-1280;-1024;4;
            Tobii      | Recording timestamp [ms];Sensor;Event;Gaze point left X [DACS px];Gaze point left Y [DACS px];Gaze point right X [DACS px];Gaze point right Y [DACS px];Gyro X~0;;go;;;;;~10;Eye Tracker;;100,0;5;300;5;~15;Gyroscope;;;;;;1,5~20;Eye Tracker;;100;5;;;~30;Eye Tracker;;;;;;
            Pupil Labs | recording id;timestamp [ns];gaze x [px];gaze y [px];worn;blink id~a;1700000000000000001;200;5;1;~a;1700000000010000001;100;5;1;~a;1700000000020000001;7;5;1;3
            """)
    void xIsTheMeanOfTheTrackedEyesAndMissingWhenBothAreLost(String format, String rows) {
        FileRecording read = Recordings.open(
                Fixtures.write(folder.resolve("a.txt"), rows.replace('~', '\n').replace(';', '\t')));

        SourceStream gaze = read.streams().get(0);
        assertThat(read.format()).isEqualTo(format);
        assertThat(gaze.channels()).contains(new SourceChannel("x", "px", Modality.GAZE));
        assertThat(Fixtures.values(read, 0, gaze.labels().indexOf("x"))).containsExactly(200, 100, Double.NaN);
        assertThat(Fixtures.times(read, 0)).containsExactly(0, 10_000_000, 20_000_000);
        assertThat(Fixtures.markers(read))
                .isEqualTo(rows.contains("go") ? List.of(Fixtures.marker(-0.01, "go")) : List.of());
    }

    @Test
    void eyeLinkStampsThatComeInPairsAreHalfAMillisecondApart() {
        Path file = Fixtures.write(
                folder.resolve("a.asc"), "SAMPLES GAZE RIGHT RATE 2000.00\n5 1 1 1\n5 2 2 2\n6 3 3 3\n6 4 4 4\n");

        assertThat(Fixtures.times(Recordings.open(file), 0)).containsExactly(0, 500_000, 1_000_000, 1_500_000);
    }

    @Test
    void neonsImuAndEventsAndEarlyPupilCoreTablesAreRecognised() {
        Path imu = Fixtures.write(
                folder.resolve("imu.csv"),
                "section id,timestamp [ns],gyro x [deg/s]\na,1700000000000000000,1\na,1700000000010000000,2\n");
        Path events = Fixtures.write(
                folder.resolve("events.csv"),
                "recording id,timestamp [ns],name,type\na,1700000000000000000,recording.begin,recording\na,1700000002000000000,go,project\n");
        Path core = Fixtures.write(
                folder.resolve("gaze.csv"),
                "timestamp,index,confidence,norm_pos_x,norm_pos_y\n5.00,0,1,0.5,0.25\n5.01,0,1,0.5,0.25\n");

        assertThat(Recordings.open(imu).streams().get(0).channels())
                .containsExactly(new SourceChannel("gyro x [deg/s]", "deg/s", Modality.IMU));
        assertThat(Fixtures.markers(Recordings.open(events))).endsWith(Fixtures.marker(2, "go"));
        assertThat(Recordings.open(core).streams().get(0).labels()).endsWith("x", "y");
    }

    @Test
    void anEyeLinkExportWithoutSamplesGivesItsMessages() {
        FileRecording read = Recordings.open(Fixtures.write(folder.resolve("a.asc"), "MSG 500 go\nEFIX L 1 2\n"));

        assertThat(Fixtures.markers(read)).containsExactly(Fixtures.marker(0.5, "go"));
        assertThat(read.warnings()).singleElement().asString().contains("edf2asc");
    }
}
