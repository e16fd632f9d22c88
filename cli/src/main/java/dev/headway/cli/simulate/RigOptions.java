package dev.headway.cli.simulate;

import dev.headway.devices.simulated.Cap;
import dev.headway.devices.simulated.Control;
import dev.headway.devices.simulated.Fault;
import dev.headway.devices.simulated.Simulation;
import dev.headway.study.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that change the simulated rig. */
final class RigOptions {
    private static final String NUMBER = "([0-9]+(?:[.][0-9]+)?)";
    private static final Pattern FAULT = Pattern.compile("(.+)@" + NUMBER + "(?:[+]" + NUMBER + ")?");

    enum Phase {
        ONLINE,
        OFFLINE
    }

    private interface FaultMaker {
        Fault make(String what, double fromSeconds, double seconds);
    }

    @Option(
            names = "--minutes",
            paramLabel = "M",
            description = "Length of each file. Default: the preset's calibration.")
    private @Nullable Double minutes;

    @Option(names = "--cap", paramLabel = "CAP", description = "19, 32, 64, biosemi or egi. Default: the study's.")
    private @Nullable String cap;

    @Option(names = "--rate", paramLabel = "HZ", description = "EEG rate, 128 to 2048. Default: 256 or 500, by preset.")
    private @Nullable Double rateHz;

    @Option(names = "--mains", paramLabel = "HZ", description = "50 (default) or 60.")
    private @Nullable Integer mainsHz;

    @Option(names = "--no-bad-channel", description = "Give every electrode good contact.")
    private boolean noBadChannel;

    @Option(names = "--phase", paramLabel = "PHASE", description = "For recognition: online (default) or offline.")
    private Phase phase = Phase.ONLINE;

    @Option(
            names = "--control",
            paramLabel = "NAME",
            description = "after-cue (anticipation), artefact-only (steering) or no-difference (recognition).")
    private @Nullable String control;

    @Option(names = "--drift-ppm", paramLabel = "P", description = "Drift of the devices' clocks. Default: 50.")
    private @Nullable Double driftPpm;

    @Option(names = "--pulse", description = "Add a shared square wave to each device.")
    private boolean pulse;

    @Option(names = "--unsynchronised", description = "Stamp each device by its own clock, and add the pulse.")
    private boolean unsynchronised;

    @Option(names = "--dropout", paramLabel = "STREAM@START[+S]", description = "Lose samples, as in eeg@60+2.")
    private List<String> dropouts = new ArrayList<>();

    @Option(
            names = "--loose-electrode",
            paramLabel = "CHANNEL@START[+S]",
            description = "Loosen an electrode, as in Cz@120.")
    private List<String> looseElectrodes = new ArrayList<>();

    @Option(
            names = "--late-markers",
            paramLabel = "DELAY@START[+S]",
            description = "Stamp markers late, as in 0.15@30+60.")
    private List<String> lateMarkers = new ArrayList<>();

    Simulation applyTo(Simulation standard) {
        Simulation run = minutes == null ? standard : standard.withMinutes(minutes);
        run = cap == null ? run : run.withCap(Cap.named(cap));
        run = rateHz == null ? run : run.withEegRate(rateHz);
        run = mainsHz == null ? run : run.withMains(mainsHz);
        run = noBadChannel ? run.withoutBadChannel() : run;
        run = phase == Phase.OFFLINE ? run.withOfflinePhase() : run;
        run = control == null ? run : run.withControl(Control.named(control));
        run = driftPpm == null ? run : run.withDriftPpm(driftPpm);
        run = pulse ? run.withPulse() : run;
        run = unsynchronised ? run.withUnsynchronisedClocks() : run;
        run = withFaults(run, "--dropout", "eeg@60+2", dropouts, Fault.Dropout::new);
        run = withFaults(run, "--loose-electrode", "Cz@120+30", looseElectrodes, Fault.LooseElectrode::new);
        return withFaults(run, "--late-markers", "0.15@30+60", lateMarkers, RigOptions::late);
    }

    private static Simulation withFaults(
            Simulation sound, String flag, String example, List<String> texts, FaultMaker maker) {
        Simulation run = sound;
        for (String text : texts) {
            Matcher parts = FAULT.matcher(text.strip());
            if (!parts.matches()) {
                throw new BadInputException(
                        "%s cannot read '%s'. Write it as in %s, with the start and the length in seconds."
                                .formatted(flag, text, example));
            }
            double seconds = parts.group(3) == null ? Double.POSITIVE_INFINITY : Double.parseDouble(parts.group(3));
            run = run.withFault(maker.make(parts.group(1), Double.parseDouble(parts.group(2)), seconds));
        }
        return run;
    }

    private static Fault late(String delay, double fromSeconds, double seconds) {
        if (!delay.matches(NUMBER)) {
            throw new BadInputException(
                    "--late-markers needs a delay in seconds before the @, such as 0.15, not '" + delay + "'.");
        }
        return new Fault.LateMarkers(Double.parseDouble(delay), fromSeconds, seconds);
    }
}
