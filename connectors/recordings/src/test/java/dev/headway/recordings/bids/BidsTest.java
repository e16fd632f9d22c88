package dev.headway.recordings.bids;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.recordings.Fixtures;
import dev.headway.recordings.Recordings;
import dev.headway.study.source.Modality;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceChannel;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BidsTest {
    @TempDir
    Path root;

    @Test
    void sidecarsAreInheritedAndTheLowerOneWins() {
        Fixtures.write(root.resolve("dataset_description.json"), "{}");
        Fixtures.write(root.resolve("task-drive_motion.json"), "{\"SamplingFrequency\": 10}");
        Fixtures.write(root.resolve("task-rest_events.tsv"), "onset\ttrial_type\n9\tother task\n");
        Fixtures.write(root.resolve("sub-01/sub-01_task-drive_motion.json"), "\uFEFF{\"SamplingFrequency\": 50}");
        Fixtures.write(
                root.resolve("sub-01/sub-01_task-drive_events.tsv"),
                "\uFEFFonset\ttrial_type\tvalue\n-0.5\tgo\t1\n2\tn/a\t7\n");
        Fixtures.write(
                root.resolve("sub-01/motion/sub-01_task-drive_channels.tsv"), "name\ttype\tunits\nax\tACCEL\tg\n");
        Path data =
                Fixtures.write(root.resolve("sub-01/motion/sub-01_task-drive_tracksys-imu_motion.tsv"), "1\nn/a\n3\n");

        Recording read = Recordings.open(data);

        assertThat(read.streams().get(0).rateHz()).isEqualTo(50);
        assertThat(read.streams().get(0).channels()).containsExactly(new SourceChannel("ax", "g", Modality.IMU));
        assertThat(Fixtures.values(read, 0, 0)).containsExactly(1, Double.NaN, 3);
        assertThat(Fixtures.markers(read)).containsExactly(Fixtures.marker(-0.5, "go"), Fixtures.marker(2, "7"));
    }

    @Test
    void aStimTableIsReadAsAPhysioTableIs() {
        Fixtures.write(root.resolve("sub-01_task-a_stim.json"), "{\"SamplingFrequency\": 2, \"Columns\": [\"light\"]}");

        Recording read = Recordings.open(Fixtures.write(root.resolve("sub-01_task-a_stim.tsv"), "1\n0\n"));

        assertThat(read.streams().get(0).labels()).containsExactly("light");
        assertThat(Fixtures.times(read, 0)).containsExactly(0, 500_000_000);
    }
}
