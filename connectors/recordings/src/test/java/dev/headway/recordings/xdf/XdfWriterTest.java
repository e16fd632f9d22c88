package dev.headway.recordings.xdf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.recordings.Fixtures;
import dev.headway.recordings.Recordings;
import dev.headway.recordings.file.FileRecording;
import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import dev.headway.study.source.Modality;
import dev.headway.study.source.Recording;
import dev.headway.study.source.Samples;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XdfWriterTest {
    @TempDir
    Path folder;

    @Test
    void aRoundTripKeepsStreamsStampsGapsAndMarkers() {
        Recording written = Fixtures.drive();
        XdfWriter.write(written, folder.resolve("a.xdf"));

        Recording read = Recordings.open(folder.resolve("a.xdf"));

        assertThat(read.streams()).isEqualTo(written.streams());
        for (int stream = 0; stream < 3; stream++) {
            assertThat(Fixtures.times(read, stream)).isEqualTo(Fixtures.times(written, stream));
            assertThat(Fixtures.values(read, stream, 0)).isEqualTo(Fixtures.values(written, stream, 0));
        }
        assertThat(Fixtures.markers(read)).isEqualTo(Fixtures.markers(written));
        assertThat(read.durationNanos()).isEqualTo(written.durationNanos());
        assertThat(read.warnings()).isEmpty();
    }

    @Test
    void aResumedFileDropsWhatCameAfterTheFlushAndKeepsItsStart() {
        Path file = folder.resolve("a.xdf");
        Instant start = Instant.parse("2024-05-06T07:08:09.123456789Z");
        long kept;
        try (XdfWriter writer = XdfWriter.create(file, Optional.of(start), true, Map.of("driver", "d<1>"))) {
            writer.addStream(Fixtures.stream("amp", 1, "uV", Modality.EEG, "Cz"));
            writer.addTextStream("events", XdfWriter.EVENTS);
            writer.samples(0, new Samples(new long[] {0}, new float[] {1}));
            kept = writer.flush();
            writer.samples(0, new Samples(new long[] {Nanos.SECOND}, new float[] {99}));
        }
        try (XdfWriter writer = XdfWriter.resume(file, kept)) {
            writer.samples(0, new Samples(new long[] {Nanos.SECOND}, new float[] {2}));
            writer.text(1, 5, "{}");
        }

        FileRecording read = Recordings.open(file);

        assertThat(Fixtures.values(read, 0, 0)).containsExactly(1, 2);
        assertThat(read.start()).contains(start);
        assertThat(read.simulated()).isTrue();
        assertThat(Fixtures.markers(read)).isEmpty();
        assertThat(read.storedMarkers()).containsExactly(new Entry.Marker(5, "{}"));
        assertThat(read.warnings()).isEmpty();
    }
}
