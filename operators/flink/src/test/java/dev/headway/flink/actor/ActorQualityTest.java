package dev.headway.flink.actor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.flink.record.Incoming;
import dev.headway.schemas.avro.DecoderCode;
import dev.headway.schemas.avro.ElectrodeCode;
import dev.headway.schemas.avro.QualityRecord;
import java.util.List;
import java.util.Set;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.Test;

class ActorQualityTest {
    private final List<Incoming> records = Oddball.records(Oddball.log("s"));

    @Test
    void eachSecondGivesARecordThatARestoredActorRepeatsExactly() throws Exception {
        List<Incoming> rest = records.subList(records.size() / 2, records.size());
        List<QualityRecord> all;
        OperatorSubtaskState saved;
        try (ActorBench actor = new ActorBench()) {
            saved = actor.feed(records.subList(0, records.size() / 2)).checkpointWhileFeeding(rest);
            all = actor.quality();
        }

        assertThat(all).hasSize(11);
        QualityRecord last = all.get(10);
        assertThat(last.getTime()).isEqualTo(11);
        assertThat(last.getElectrodes())
                .hasSize(3)
                .allMatch(e -> e.getState() == ElectrodeCode.GOOD && e.getMapY() != null);
        assertThat(last.getStreams().get(0).getClock().getPeriodNanos()).isEqualTo(1e7);
        assertThat(last.getDecoders().get(0).getState()).isEqualTo(DecoderCode.DECODING);
        try (ActorBench restored = new ActorBench(ActorLimits.DEFAULT, Set.of(), saved)) {
            assertThat(restored.feed(rest).quality()).isEqualTo(all.subList(5, 11));
        }
    }
}
