package dev.headway.recordings.xdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headway.recordings.Fixtures;
import dev.headway.recordings.Recordings;
import dev.headway.study.Nanos;
import dev.headway.study.source.Recording;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files as LabRecorder writes them, put together chunk by chunk. */
class XdfReaderTest {
    private final ByteBuffer bytes =
            ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN).put("XDF:".getBytes(StandardCharsets.US_ASCII));

    @TempDir
    Path folder;

    @Test
    void eachStreamGetsItsOwnOffsetAndOmittedStampsFollowTheRate() {
        header(
                7,
                "int16",
                100,
                "<desc><channels><channel><label>Cz</label><unit>mV</unit></channel></channels></desc>");
        header(3, "string", 5000, "");
        offset(7, 100, -90);
        offset(3, 500, -490);
        numbers(7, 100, 200);
        text(3, 500.25, "a");
        text(3, 501.75, "b");

        Recording read = read();

        assertThat(Fixtures.times(read, 0)[150]).isEqualTo(Nanos.of(1.5));
        assertThat(Fixtures.values(read, 0, 0)).startsWith(0, 1000, 2000);
        assertThat(Fixtures.markers(read)).containsExactly(Fixtures.marker(0.25, "a"), Fixtures.marker(1.75, "b"));
    }

    @Test
    void aSendersClockThatIsResetIsPlacedByTheRecordersAndAWildOffsetIsIgnored() {
        header(1, "int16", 10, "");
        for (int i = 0; i < 8; i++) {
            offset(1, 9000 + 5 * i, i == 3 ? -8999.5 : -9000);
        }
        numbers(1, 9000, 400);
        for (int i = 0; i < 8; i++) {
            offset(1, 2 + 5 * i, 98);
        }
        numbers(1, 2, 400);

        Recording read = read();

        assertThat(Nanos.toSeconds(Fixtures.times(read, 0)[400])).isCloseTo(100, within(1e-3));
        assertThat(read.warnings()).singleElement().asString().contains("reset");
    }

    @Test
    void readingGoesOnAfterZerosAndWithoutAStreamWhoseHeaderIsBroken() {
        header(1, "int16", 100, "");
        header(2, "string", 0, "<unclosed>");
        numbers(1, 0, 100);
        text(2, 0.5, "lost");
        bytes.put(new byte[300]);
        chunk(Chunks.BOUNDARY, Chunks.boundary().length).put(Chunks.boundary());
        numbers(1, 10, 100);

        Recording read = read();

        assertThat(Fixtures.times(read, 0)).hasSize(200).contains(10 * Nanos.SECOND);
        assertThat(Fixtures.markers(read)).isEmpty();
        assertThat(String.join("\n", read.warnings()))
                .contains("no readable header for stream 2", "is damaged from byte");
    }

    private Recording read() {
        return Recordings.open(Fixtures.write(
                folder.resolve("a.xdf"), Arrays.copyOf(bytes.array(), bytes.arrayOffset() + bytes.position())));
    }

    private ByteBuffer chunk(int tag, int length) {
        return bytes.put((byte) 8).putLong(length + 2L).putShort((short) tag);
    }

    private void header(int id, String format, int rateHz, String more) {
        byte[] xml =
                "<info><name>s</name><channel_count>1</channel_count><nominal_srate>%s</nominal_srate><channel_format>%s</channel_format>%s</info>"
                        .formatted(rateHz, format, more)
                        .getBytes(StandardCharsets.UTF_8);
        chunk(Chunks.STREAM_HEADER, 4 + xml.length).putInt(id).put(xml);
    }

    private void offset(int id, double time, double value) {
        chunk(Chunks.CLOCK_OFFSET, 20).putInt(id).putDouble(time).putDouble(value);
    }

    /** Counts up from 0, with a stamp on the first sample only. */
    private void numbers(int id, double stamp, int count) {
        chunk(Chunks.SAMPLES, 17 + 3 * count)
                .putInt(id)
                .put((byte) 4)
                .putInt(count)
                .put((byte) 8)
                .putDouble(stamp)
                .putShort((short) 0);
        IntStream.range(1, count).forEach(i -> bytes.put((byte) 0).putShort((short) i));
    }

    private void text(int id, double stamp, String text) {
        chunk(Chunks.SAMPLES, 17 + text.length())
                .putInt(id)
                .put(new byte[] {1, 1, 8})
                .putDouble(stamp);
        bytes.put((byte) 1).put((byte) text.length()).put(text.getBytes(StandardCharsets.US_ASCII));
    }
}
