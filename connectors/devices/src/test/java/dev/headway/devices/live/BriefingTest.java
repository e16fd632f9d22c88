package dev.headway.devices.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.schemas.avro.ElectrodeCode;
import dev.headway.schemas.avro.ElectrodeQuality;
import dev.headway.schemas.avro.ModalityCode;
import dev.headway.schemas.avro.ModeCode;
import dev.headway.schemas.avro.QualityRecord;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BriefingTest {
    private final List<String> lines = new ArrayList<>();
    private final Briefing briefing = new Briefing(lines::add);

    private void report(double seconds, ElectrodeCode eog) {
        List<ElectrodeQuality> electrodes = List.of(
                new ElectrodeQuality("Cz", ModalityCode.EEG, ElectrodeCode.GOOD, 0, 9f, 0f, null, null),
                new ElectrodeQuality("EXG1", ModalityCode.EOG, eog, 0, 9f, 0f, null, null));
        briefing.accept(
                new QualityRecord(
                        "s1",
                        "s",
                        "d",
                        "r",
                        ModeCode.LIVE,
                        true,
                        seconds,
                        List.of(),
                        electrodes,
                        List.of(),
                        0L,
                        null,
                        List.of()),
                0);
    }

    @Test
    void theCapCheckWaitsForAStreamThatLags() {
        report(4, ElectrodeCode.UNKNOWN);
        report(5, ElectrodeCode.GOOD);

        assertThat(lines).containsExactly("Cap check: 2 of 2 electrodes are good.");
    }

    @Test
    void anElectrodeThatIsNeverJudgedIsNamedInTheEnd() {
        report(10, ElectrodeCode.UNKNOWN);

        assertThat(lines).containsExactly("Cap check: 1 of 2 electrodes are good. Look at EXG1 (unknown).");
    }
}
