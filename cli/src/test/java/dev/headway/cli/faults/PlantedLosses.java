package dev.headway.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.log.LogRecord;
import dev.headway.replay.ReplayPlan;
import dev.headway.schemas.avro.EventRecord;
import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificData;

/** Shows that the audit can fail, by damaging copies of what a real session left. */
final class PlantedLosses {
    private PlantedLosses() {}

    static void areCaught(List<Evidence> sessions) {
        Evidence whole = sessions.stream()
                .filter(session -> session.replayed() != null
                        && session.replayed().driver().startsWith("steering"))
                .findFirst()
                .orElseThrow();
        inEvents(whole);
        inLog(whole);

        List<float[]> recorded = new ArrayList<>(whole.recorded());
        recorded.set(0, Arrays.copyOf(recorded.get(0), recorded.get(0).length - 1));
        assertCaught(new Evidence(whole.log(), whole.events(), recorded, whole.replayed()), "The recording's");
    }

    private static void inEvents(Evidence whole) {
        EventRecord estimate = whole.events().stream()
                .filter(event -> event.getValue() != null)
                .findFirst()
                .orElseThrow();
        List<EventRecord> lost =
                whole.events().stream().filter(event -> !event.equals(estimate)).toList();
        assertCaught(
                new Evidence(whole.log(), lost, whole.recorded(), whole.replayed()), estimate.getId() + " is missing");

        EventRecord oneBitOff = SpecificData.get().deepCopy(estimate.getSchema(), estimate);
        oneBitOff.setValue(Math.nextUp(estimate.getValue()));
        List<EventRecord> changed =
                Stream.concat(whole.events().stream(), Stream.of(oneBitOff)).toList();
        assertCaught(new Evidence(whole.log(), changed, whole.recorded(), whole.replayed()), "and should be");
    }

    private static void inLog(Evidence whole) {
        LogRecord block = whole.log().stream()
                .filter(record -> record.entry() instanceof Entry.Block)
                .findFirst()
                .orElseThrow();
        List<LogRecord> lost = whole.log().stream()
                .filter(record -> record.number() != block.number())
                .toList();
        assertCaught(
                new Evidence(lost, whole.events(), whole.recorded(), whole.replayed()),
                "lacks record " + block.number());

        ReplayPlan shorter = whole.replayed().stretch(0, Nanos.SECOND);
        assertCaught(new Evidence(whole.log(), whole.events(), whole.recorded(), shorter), "differ from the source's");
    }

    private static void assertCaught(Evidence damaged, String words) {
        assertThat(Audit.faults(damaged)).singleElement().asString().contains(words);
    }
}
