package dev.headway.devices.rig;

import dev.headway.devices.simulated.Cap;
import dev.headway.devices.simulated.Control;
import dev.headway.devices.simulated.Fault;
import dev.headway.devices.simulated.Protocol;
import dev.headway.devices.simulated.SimulatedDriver;
import dev.headway.devices.simulated.Simulation;
import dev.headway.devices.source.PlayedSource;
import dev.headway.devices.source.Source;
import dev.headway.study.BadInputException;
import dev.headway.study.Recipe;
import dev.headway.study.Study;
import dev.headway.study.session.SessionMode;
import dev.headway.study.settings.Settings;
import dev.headway.study.settings.Spelling;
import dev.headway.study.source.Recording;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The keys of a source of type {@code simulated}. */
final class SimulatedKeys {
    private static final double YEAR_SECONDS = 365 * 86_400.0;

    private final Settings settings;
    private Simulation run;

    private SimulatedKeys(Settings settings, Simulation run) {
        this.settings = settings;
        this.run = run;
    }

    static Source read(Settings settings, Study study, RigFile.Visit visit) {
        Protocol protocol = protocol(settings, study);
        // The same driver has the same head in every session, but two runs must not be the same signals.
        int driverSeed = settings.whole("driverSeed", visit.driver().hashCode() >>> 1, 0, Integer.MAX_VALUE);
        int seed = settings.whole("seed", visit.seed(), 0, Integer.MAX_VALUE);
        SimulatedDriver driver = SimulatedDriver.of(driverSeed).withEffect(settings.number("effect", 1, 0, 100));
        Simulation plain = Simulation.of(protocol, driver, seed);
        Simulation usual = visit.mode() == SessionMode.LIVE ? plain.openEnded() : plain;
        return new PlayedSource(
                new SimulatedKeys(settings, usual).recording(),
                settings.number("speed", 1, 1, 100),
                "The signals are simulated (driverSeed %d, seed %d).".formatted(driverSeed, seed));
    }

    private static Protocol protocol(Settings settings, Study study) {
        List<String> presets = Stream.of(Protocol.values()).map(Protocol::key).toList();
        Optional<String> ofStudy = study.decoders().stream()
                .map(Recipe::preset)
                .filter(presets::contains)
                .findFirst();
        if (ofStudy.isEmpty() && !study.decoders().isEmpty()) {
            settings.require("preset", "Say what the driver does: one of " + Spelling.list(presets) + ".");
        }
        return Protocol.named(settings.choice("preset", ofStudy.orElse(Protocol.ERP.key()), presets));
    }

    private Recording recording() {
        edit("minutes", () -> run.withMinutes(settings.number("minutes", 1, 0, YEAR_SECONDS / 60)));
        edit("cap", () -> run.withCap(Cap.named(settings.text("cap").orElse(""))));
        edit("rate", () -> run.withEegRate(settings.number("rate", 256, 128, 2048)));
        edit("mains", () -> run.withMains(settings.whole("mains", 50, 50, 60)));
        edit("driftPpm", () -> run.withDriftPpm(settings.number("driftPpm", 0, -10_000, 10_000)));
        edit(
                "control",
                () -> run.withControl(Control.named(settings.text("control").orElse(""))));
        edit("badChannel", () -> settings.flag("badChannel", true) ? run : run.withoutBadChannel());
        edit("offlinePhase", () -> settings.flag("offlinePhase", false) ? run.withOfflinePhase() : run);
        for (Settings keys : settings.blocks("faults")) {
            edit("faults", () -> withFault(keys));
        }
        return run.recording();
    }

    private Simulation withFault(Settings keys) {
        List<String> types = List.of("dropout", "loose-electrode", "late-markers");
        keys.require("type", "Write one of " + Spelling.list(types) + ".");
        double from = keys.number("from", 0, 0, YEAR_SECONDS);
        double seconds = keys.number("seconds", Double.POSITIVE_INFINITY, 0, YEAR_SECONDS);
        Optional<Fault> fault = switch (keys.choice("type", "", types)) {
            case "dropout" -> Optional.of(new Fault.Dropout(keys.text("stream").orElse("eeg"), from, seconds));
            case "loose-electrode" ->
                Optional.of(new Fault.LooseElectrode(keys.text("channel").orElse("Cz"), from, seconds));
            case "late-markers" ->
                Optional.of(new Fault.LateMarkers(keys.number("delay", 0.1, 0, 3600), from, seconds));
            default -> Optional.empty();
        };
        fault.ifPresent(known -> keys.rejectUnknownKeys());
        Simulation faulty = fault.map(run::withFault).orElse(run);
        // Only the recording checks a fault against its streams and channels.
        faulty.recording();
        return faulty;
    }

    private void edit(String key, Supplier<Simulation> change) {
        try {
            if (settings.has(key)) {
                run = change.get();
            }
        } catch (BadInputException e) {
            settings.fault(key, "cannot be used. " + e.getMessage());
        }
    }
}
