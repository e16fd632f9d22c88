package dev.headway.devices.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import dev.headway.devices.Capture;
import dev.headway.devices.output.Output;
import dev.headway.devices.simulated.Protocol;
import dev.headway.devices.simulated.SimulatedDriver;
import dev.headway.devices.simulated.Simulation;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import dev.headway.study.session.SessionMode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RigFileTest {
    @TempDir
    Path folder;

    private List<String> faults(String yaml) {
        return catchThrowableOfType(BadInputException.class, () -> Capture.read(folder, yaml)).faults().stream()
                .map(fault -> fault.replace(folder + "/", ""))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileThatAWindowsEditorSavedReadsTheSame(String encoding) throws IOException {
        Capture.read(folder, "{rig: r, study: study.yaml, sources: [{type: rda}]}");
        String text = "\uFEFFRig: Prüfstand\r\n\r\nSTUDY: study.yaml \r\nSources:\r\n  - {Type: RDA, Port: 51234}\r\n";
        Path file = Files.writeString(folder.resolve("saved.yaml"), text, Charset.forName(encoding));

        RigFile rig = RigFile.read(file, new RigFile.Visit("d", SessionMode.LIVE, 1), (study, faults) -> {});

        assertThat(rig.name()).isEqualTo("Prüfstand");
        assertThat(rig.sources()).extracting(input -> input.source().name()).containsExactly("rda 127.0.0.1:51234");
    }

    @Test
    void theShortestFormsHaveTheUsualAddresses() throws IOException {
        RigFile rig = Capture.read(folder, """
                rig: rig-07
                study: study.yaml
                sources:
                  - type: rda
                  - {type: lsl, source-id: amp7}
                  - {type: actiview, channels: 41, rate: 2048}
                  - {type: assetto-corsa}
                  - {type: udp}
                  - {type: simulated}
                outputs: [{type: udp}, {type: lsl}]
                """);

        assertThat(rig.sources())
                .extracting(input -> input.source().name())
                .containsExactly(
                        "rda 127.0.0.1:51244",
                        "lsl 'amp7'",
                        "actiview 127.0.0.1:8888",
                        "assetto-corsa 127.0.0.1:9996",
                        "udp 127.0.0.1:5006",
                        "simulated erp");
        assertThat(rig.outputs())
                .extracting(Output::name)
                .containsExactly("udp 127.0.0.1:5005", "lsl 'Headway rig-07'");
        assertThat(rig.simulated()).isTrue();
    }

    @Test
    void everyFaultIsListedAtOnceWithItsLine() {
        List<String> faults = faults("""
                rig: a/b
                study: other.yaml
                sources:
                  - {type: rdaa}
                  - {type: rda, host: "10.0.0.7:51244", prot: 1}
                  - {type: actiview, channels: 41}
                  - {type: lsl, delay: 12}
                  - {type: udp, port: 5005}
                  - {type: simulated, cap: 7, faults: [{type: dropout, stream: gaze}]}
                outputs:
                  - {type: udp}
                wiat: 1
                """);

        assertThat(faults)
                .hasSize(12)
                .anyMatch(fault -> fault.matches("rig.yaml\\D+1: 'rig' must be.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+2: .*other.yaml does not exist.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+4: .*Did you mean 'rda'.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+5: .*The port goes under 'port'.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+5: .*Did you mean 'port'.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+6: .*rate' is missing.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+7: .*Say which stream.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+7: .*from -1 to 1, not 12.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+9: .*cap' cannot be used.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+9: .*'gaze' cannot drop out.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+11: .*own udp source.*"))
                .anyMatch(fault -> fault.matches("rig.yaml\\D+12: .*Did you mean 'wait'.*"));
    }

    @Test
    void aStudyFileInItsPlaceIsNamedAsSuch() {
        assertThat(faults(Capture.STUDY)).singleElement().asString().contains("is a study file");
    }

    @Test
    void theSimulatedRigPlaysToItsEndWithItsDropoutAsAGap() throws Exception {
        String source = "{type: simulated, driverSeed: 4, minutes: 0.2, speed: 20, driftPpm: 0,"
                + " faults: [{type: dropout, from: 5, seconds: 1}]}";
        List<Entry.Marker> sent = new ArrayList<>();
        Simulation.of(Protocol.ERP, SimulatedDriver.of(4).withEffect(1), 1)
                .withSeconds(12)
                .recording()
                .markers()
                .drain(sent::add);

        try (Capture capture = new Capture(folder, "wait: 60\nsources: [" + source + "]")) {
            long end = capture.until(() -> capture.rig().finished()).rig().end();

            assertThat(end).isCloseTo(12 * Nanos.SECOND, within(1000L));
            assertThat(capture.rows(0)).hasSize(11 * 256);
            capture.assertGapAfter(0, 5 * 256 - 1);
            assertThat(capture.all(Entry.Marker.class)).isNotEmpty().zipSatisfy(sent, (got, wanted) -> {
                assertThat(got.label()).isEqualTo(wanted.label());
                assertThat(got.nanos()).isCloseTo(wanted.nanos(), within(1000L));
            });
        }
    }
}
