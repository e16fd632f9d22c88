package dev.headway.cli.run;

import dev.headway.replay.ReplayPlan;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Faults;
import picocli.CommandLine.Option;

/** How recordings are played. Use it as a picocli mixin. Neither option changes an event. */
public final class PaceOptions {
    private static final double SHORTEST_BLOCK_MS = 1;
    private static final double LONGEST_BLOCK_MS = 10_000;

    @Option(
            names = "--speed",
            paramLabel = "max|N",
            description = "As fast as the jobs go, or N times real time. Default: max.")
    private String speed = "max";

    @Option(
            names = "--block-ms",
            paramLabel = "MS",
            description = "The milliseconds of signal in each record. Default: 20.")
    private double blockMs = 20;

    public void check(Faults faults) {
        if (!(speed() > 0)) {
            faults.add("--speed must be 'max' or a number above 0, such as 1 for real time, not '" + speed + "'.");
        }
        if (!(blockMs >= SHORTEST_BLOCK_MS && blockMs <= LONGEST_BLOCK_MS)) {
            faults.add("--block-ms must be from 1 to 10000, not " + blockMs + ".");
        }
    }

    public ReplayPlan applyTo(ReplayPlan plan) {
        return plan.paced(speed(), Math.round(blockMs * Nanos.MILLISECOND));
    }

    private double speed() {
        if (speed.equalsIgnoreCase("max")) {
            return ReplayPlan.MAX_SPEED;
        }
        return speed.matches("\\d*\\.?\\d+") ? Double.parseDouble(speed) : Double.NaN;
    }
}
