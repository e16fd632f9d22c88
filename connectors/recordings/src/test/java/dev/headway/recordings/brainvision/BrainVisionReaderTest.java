package dev.headway.recordings.brainvision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headway.recordings.Fixtures;
import dev.headway.recordings.Recordings;
import dev.headway.recordings.file.FileRecording;
import dev.headway.study.BadInputException;
import dev.headway.study.source.Recording;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrainVisionReaderTest {
    private static final String HEADER = """
            Brain Vision Data Exchange Header File Version 1.0
            [common infos]
            DataFile=C:\\old\\name.eeg
            MarkerFile=$b.vmrk
            NumberOfChannels=2
            SamplingInterval=4000
            %s
            [Channel Infos]
            Ch1=Fz\\1Cz,,0.5
            Ch2=Pz,,,mV
            [Comment]
            [Common Infos]
            DataType=FREQUENCYDOMAIN
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DataOrientation=MULTIPLEXED                                                          | 0200030004000500
            DataOrientation=VECTORIZED~[Binary Infos]~UseBigEndianOrder=YES                      | 0002000400030005
            DataFormat=ASCII~[ASCII Infos]~DecimalSymbol=,~SkipLines=1                           | Fz Pz~2,0 3~4 5,0~
            DataFormat=ASCII~DataOrientation=VECTORIZED~[ASCII Infos]~SkipColumns=1              | Fz 2.0 4~Pz 3 5~
            """)
    void everyLayoutOfRenamedFilesGivesTheSameValues(String keys, String data) {
        Path header = Fixtures.write(folder.resolve("a.vhdr"), HEADER.formatted(keys.replace('~', '\n')));
        Fixtures.write(
                folder.resolve("a.eeg"),
                data.contains("~")
                        ? data.replace('~', '\n').getBytes(StandardCharsets.UTF_8)
                        : HexFormat.of().parseHex(data));
        Fixtures.write(folder.resolve("a.vmrk"), "Mk1=New Segment,,1,1,0\nMk2=Comment,a=b\\1 c; d,2,1,0\n");

        Recording read = Recordings.open(header);

        assertThat(read.streams().get(0).labels()).containsExactly("Fz,Cz", "Pz");
        assertThat(Fixtures.values(read, 0, 0)).containsExactly(1, 2);
        assertThat(Fixtures.values(read, 0, 1)).containsExactly(3000, 5000);
        assertThat(Fixtures.markers(read)).containsExactly(Fixtures.marker(0.004, "Comment/a=b, c; d"));
        assertThat(read.warnings()).singleElement().asString().contains("a.eeg is read instead");
    }

    @Test
    void aMissingDataFileIsNamed() {
        Path header = Fixtures.write(folder.resolve("a.vhdr"), HEADER.formatted(""));

        assertThatThrownBy(() -> Recordings.open(header))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("name.eeg");
    }

    @Test
    void aDatedBreakMovesThePlayedMarkersButNotTheStoredOnes() {
        Path header = Fixtures.write(folder.resolve("a.vhdr"), HEADER.formatted(""));
        Fixtures.write(folder.resolve("a.eeg"), new byte[40]);
        Fixtures.write(
                folder.resolve("a.vmrk"),
                "Mk1=New Segment,,1,1,0,20240101100000000000\nMk2=New Segment,,6,1,0,20240101100009000000\n");

        FileRecording read = Recordings.open(header);

        assertThat(Fixtures.markers(read)).containsExactly(Fixtures.marker(9, "New Segment/"));
        assertThat(read.storedMarkers()).containsExactly(Fixtures.marker(0.02, "New Segment/"));
    }
}
