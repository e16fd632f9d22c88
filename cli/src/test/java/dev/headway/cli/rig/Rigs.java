package dev.headway.cli.rig;

import dev.headway.cli.Cli;
import dev.headway.devices.simulated.Protocol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes rig files for a small simulated rig, whose effect is three times the documented one. */
final class Rigs {
    static final String SIMULATED = "{type: simulated, driverSeed: 1, seed: 5, effect: 3, cap: 19, rate: 128%s}";

    private Rigs() {}

    static Path write(Path folder, String study, String sourceKeys, String rest) throws IOException {
        Files.writeString(
                folder.resolve("study.yaml"), Protocol.ERP.studyYaml(50).replace("simulated-erp", study));
        return Files.writeString(
                folder.resolve("rig.yaml"),
                "rig: r1\nstudy: study.yaml\nspool: spool\nwait: 60\nsources: [%s]\n%s"
                        .formatted(SIMULATED.formatted(sourceKeys), rest));
    }

    static List<Object> connect(Path rig, String mode, String kafka) {
        return List.of("connect", rig, "--driver", "d1", "--mode", mode, "--kafka", kafka);
    }

    static Cli.Result calibrate(Path folder, String study, String kafka) throws IOException {
        return Cli.run(connect(write(folder, study, ", minutes: 2, speed: 100", ""), "calibration", kafka))
                .succeeded();
    }

    static String outputTo(int port) {
        return "outputs: [{type: udp, port: %d}]".formatted(port);
    }
}
