package dev.headway.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Records;
import dev.headway.schemas.avro.SignalBlock;
import dev.headway.study.model.Model;
import dev.headway.study.model.Parameters;
import dev.headway.study.model.Score;
import dev.headway.study.session.Entry;
import dev.headway.study.session.SessionMode;
import dev.headway.study.session.SessionStream;
import dev.headway.study.source.Modality;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class LogCodecTest {
    private static final Model MODEL = new Model(
            "m1",
            "s",
            "d",
            "p300",
            "{}",
            "f",
            List.of("Cz"),
            List.of("a"),
            new Score("auc", 0.8, 0.01, new TreeMap<>(Map.of("trials", 40.0))),
            List.of("a note"),
            true,
            Parameters.builder()
                    .put("w", new double[][] {{1, 2}, {3, Double.NaN}})
                    .put("none", new double[0])
                    .put("t", "x")
                    .build());

    static final List<Entry> ENTRIES = List.of(
            new Entry.Open(
                    "a",
                    "s",
                    "d",
                    "rig",
                    SessionMode.LIVE,
                    "{}",
                    List.of(new SessionStream("amp", Modality.EOG, 500, List.of("Cz"), List.of("uV"))),
                    true,
                    Instant.parse("2015-03-01T10:00:00.000123Z"),
                    "x.edf"),
            new Entry.ModelSwitch("p300", MODEL),
            new Entry.ModelSwitch("p300", null),
            new Entry.Clock(0, 5, -7, 2e6, 9),
            new Entry.Block(0, 1L << 40, 2, new float[] {1.5f, Float.NaN}, new long[0]),
            new Entry.Block(0, 0, 2, new float[] {1, 2}, new long[] {-1, Long.MAX_VALUE}),
            new Entry.Gap(0, 1, 2, "lost"),
            new Entry.Marker(3, "Stimulus/S  2 é"),
            new Entry.Close(4, "done"));

    private final RecordDecoder decoder = new RecordDecoder();

    @Test
    void everyEntryComesBackUnchanged() {
        for (Entry entry : ENTRIES) {
            LogRecord back = LogCodec.decode(7, LogCodec.encode(entry, 99), decoder);
            assertThat(back.entry())
                    .usingRecursiveComparison()
                    .withEqualsForType((a, b) -> Arrays.deepEquals(a, b), double[][].class)
                    .withEqualsForType(Arrays::equals, float[].class)
                    .isEqualTo(entry);
            assertThat(back.sentAtMicros()).isEqualTo(entry instanceof Entry.Block ? 99 : 0);
        }
    }

    @Test
    void aBlockHasTheBytesThatAvroWrites() {
        for (Entry entry : ENTRIES.subList(4, 6)) {
            byte[] own = LogCodec.encode(entry, 1_700_000_000_000_000L);
            assertThat(Records.encode(decoder.decode(own, SignalBlock.class))).isEqualTo(own);
        }
    }

    @Test
    void damagedRecordsAreDecodedOrSkippedAndNeverThrow() {
        Random random = new Random(1);
        int skipped = 0;
        for (int i = 0; i < 4000; i++) {
            byte[] bytes = LogCodec.encode(ENTRIES.get(i % ENTRIES.size()), 1);
            int at = random.nextInt(bytes.length);
            Arrays.fill(bytes, at, Math.min(bytes.length, at + 1 + random.nextInt(5)), (byte)
                    (0xFE - random.nextInt(2) * 0x80));
            bytes = i % 5 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
            skipped += LogCodec.decode(i, bytes, decoder).entry() instanceof Entry.Skipped ? 1 : 0;
        }
        assertThat(skipped).isBetween(1000, 3999);
    }

    @Test
    void theNumberIsADecimalHeader() {
        var message = LogCodec.message(dev.headway.schemas.Topic.EEG, 0, "a", 1234567890123L, new byte[0]);
        assertThat(LogCodec.number(message.headers())).isEqualTo(1234567890123L);
        assertThat(LogCodec.number(message.headers().add("n", new byte[] {'-', '1'})))
                .isEqualTo(-1);
        assertThat(LogCodec.number(message.headers().remove("n"))).isEqualTo(-1);
    }
}
