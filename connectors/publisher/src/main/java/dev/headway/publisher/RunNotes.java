package dev.headway.publisher;

import dev.headway.log.StoredSession;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.Micros;
import dev.headway.schemas.avro.CalibrationRun;
import dev.headway.schemas.avro.PartitionSpan;
import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import dev.headway.study.session.SessionMode;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** Describes a calibration session as a run to train on. */
final class RunNotes {
    private final Entry.Open open;
    /** One for each stream, so that the size of blocks does not matter. */
    private final long[] sampleHashes;

    RunNotes(Entry.Open open) {
        this.open = open;
        this.sampleHashes = new long[open.streams().size()];
    }

    void accept(Entry entry) {
        if (open.mode() == SessionMode.CALIBRATION && entry instanceof Entry.Block block) {
            long hash = sampleHashes[block.stream()];
            for (float sample : block.values()) {
                hash = 1_000_003 * hash + Float.floatToRawIntBits(sample);
            }
            sampleHashes[block.stream()] = hash;
        }
    }

    /** For a session that this process sent whole, so that its acknowledgements say where it lies. */
    CalibrationRun describe(Entry.Close close, long records, List<PartitionSpan> spans) {
        return new CalibrationRun(
                open.session(),
                records,
                spans,
                StoredSession.layout(open.streams()),
                Nanos.toSeconds(close.nanos()),
                Micros.now(),
                Arrays.stream(sampleHashes).reduce(0, (all, hash) -> 31 * all + hash));
    }

    /** For a session that an earlier process began. */
    CalibrationRun lookUp(Entry.Close close, long records, Placement placement, KafkaConnection kafka) {
        var ending = new StoredSession.Ending(close, records, Instant.now());
        return new StoredSession(open, placement.partition(), Instant.ofEpochMilli(placement.openedMillis()), ending)
                .run(kafka);
    }
}
