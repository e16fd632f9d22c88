package dev.headway.recordings.edf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.recordings.Fixtures;
import dev.headway.recordings.Recordings;
import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.source.Modality;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EdfReaderTest {
    @TempDir
    Path folder;

    @Test
    void aDiscontinuousFileKeepsItsGapItsRatesAndItsLatin1Text() {
        String header = header(
                "0",
                "EDF+D",
                "EEG Cz|mV|100|2",
                "EEG Cz|uV|100|2",
                "wheel|deg|100|1",
                "dummy||-100|1",
                "EDF Annotations||100|12");
        String samples = "\1\0\2\0\3\0\4\0\5\0\6\0";
        String records = samples
                + padded("+0.25\24\24\0+0.75\24arr\u00EAt\24", 24, '\0')
                + samples
                + padded("+9.25\24\24", 24, '\0');

        Recording read = open("a.edf", header + records + "cut");

        assertThat(read.streams()).extracting(SourceStream::rateHz).containsExactly(2.0, 1.0);
        assertThat(read.streams().get(0).channels())
                .containsExactly(
                        new SourceChannel("EEG Cz", "uV", Modality.EEG),
                        new SourceChannel("EEG Cz#2", "uV", Modality.EEG));
        assertThat(Fixtures.values(read, 0, 0)).containsExactly(1000, 2000, 1000, 2000);
        assertThat(Fixtures.values(read, 1, 1)).containsExactly(Double.NaN, Double.NaN);
        assertThat(Fixtures.times(read, 0)).containsExactly(0, Nanos.of(0.5), Nanos.of(9), Nanos.of(9.5));
        assertThat(Fixtures.markers(read)).containsExactly(Fixtures.marker(0.5, "arr\u00EAt"));
        assertThat(read.start()).contains(Instant.parse("2024-02-01T10:20:30.250Z"));
        assertThat(String.join("\n", read.warnings()))
                .contains("never closed", "last 3 bytes", "no usable range for dummy");
    }

    @Test
    void onlyChangesOfStatusTriggerBitsAreMarkers() {
        String status = "\7\0\20" + "\7\0\u0090" + "\0\0\20" + "\54\1\u0090" + "\5\0\20";

        Recording read = open("a.bdf", header("\u00FFBIOSEMI", "24BIT", "Status|uV|100|5") + status);

        assertThat(Fixtures.markers(read)).containsExactly(Fixtures.marker(0.6, "300"), Fixtures.marker(0.8, "5"));
        assertThat(read.streams().get(0).channels().get(0).trigger()).isTrue();
    }

    @Test
    void triggerInputsThatIdleHighAreReportedAndCanBeMasked() {
        String status = "\0\377\20" + "\2\377\20" + "\0\377\20" + "\3\377\20";
        Recording plain = open("a.bdf", header("\u00FFBIOSEMI", "24BIT", "Status|uV|100|4") + status);

        Recording masked = Recordings.open(
                folder.resolve("a.bdf"), Study.parse("{study: s, streams: {markers: {triggerMask: 255}}}"));

        assertThat(plain.warnings()).anyMatch(note -> note.contains("'streams.markers.triggerMask' to 255"));
        assertThat(Fixtures.markers(masked)).containsExactly(Fixtures.marker(0.25, "2"), Fixtures.marker(0.75, "3"));
    }

    private Recording open(String name, String bytes) {
        return Recordings.open(Fixtures.write(folder.resolve(name), bytes.getBytes(StandardCharsets.ISO_8859_1)));
    }

    /** Each signal is its label, unit, digital maximum and samples in a record of one second. */
    private static String header(String version, String variant, String... signals) {
        StringBuilder text = new StringBuilder("%-168s01.02.2410.20.30%-8s%-44s%-8s%-8s%-4s"
                .formatted(version, 256 * (signals.length + 1), variant, -1, 1, signals.length));
        for (String field : List.of(
                "%1$-16s",
                " ".repeat(80),
                "%2$-8s",
                "-100    ",
                "100     ",
                "-100    ",
                "%3$-8s",
                " ".repeat(80),
                "%4$-8s",
                " ".repeat(32))) {
            Stream.of(signals).forEach(signal -> text.append(field.formatted((Object[]) signal.split("[|]", -1))));
        }
        return text.toString();
    }

    private static String padded(String text, int length, char filler) {
        return text + String.valueOf(filler).repeat(length - text.length());
    }
}
