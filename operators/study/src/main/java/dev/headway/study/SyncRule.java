package dev.headway.study;

import dev.headway.study.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * How the files and streams of one run are put on one clock.
 *
 * @param files the run's further files, which lie beside its main file
 * @param pulse the channels, or markers, that hold a pulse train that the devices share
 * @param reference the stream whose clock a file's markers and streams without a pulse are on
 * @param toleranceSeconds the largest root-mean-square residual that is accepted
 */
public record SyncRule(List<Companion> files, List<String> pulse, Optional<String> reference, double toleranceSeconds) {

    /** What a further file is aligned by. */
    public enum Method {
        CLOCK,
        MARKERS,
        PULSE
    }

    /**
     * A further file.
     *
     * @param pattern its path from the main file's folder; {@code {name}} is the main file's name and {@code *} any text
     * @param offsetSeconds is added to its clock
     */
    public record Companion(String pattern, Method by, double offsetSeconds, TableRule tables) {}

    public SyncRule {
        files = List.copyOf(files);
        pulse = List.copyOf(pulse);
    }

    static SyncRule read(Settings settings) {
        List<String> pulse = settings.texts("pulse");
        List<Companion> files = settings.blocks("files").stream()
                .map(file -> companion(file, !pulse.isEmpty()))
                .toList();
        SyncRule rule =
                new SyncRule(files, pulse, settings.text("reference"), settings.number("tolerance", 0.01, 0.0001, 1));
        settings.rejectUnknownKeys();
        return rule;
    }

    private static Companion companion(Settings file, boolean hasPulse) {
        file.require("file", "Give its name in quotes, as in 'file: \"{name}_gaze.csv\"'.");
        String by = file.choice("by", hasPulse ? "pulse" : "clock", List.of("clock", "markers", "pulse"));
        if (by.equals("pulse") && !hasPulse) {
            file.fault("by", "is pulse, so name the pulse's channels under 'sync.pulse'.");
        }
        Companion companion = new Companion(
                file.text("file").orElse(""),
                Method.valueOf(by.toUpperCase(Locale.ROOT)),
                file.number("offset", 0, -2e9, 2e9),
                TableRule.read(file.block("tables")));
        file.rejectUnknownKeys();
        return companion;
    }
}
