package dev.headway.signal.regression;

import dev.headway.signal.linalg.Checks;
import java.util.Arrays;

/** A run of samples with no gap: {@code inputs[time][channel]} and {@code targets[time][target]}, on one clock. */
public record Stretch(double[][] inputs, double[][] targets) {

    /** Checks that both have the same length. */
    public Stretch {
        Checks.size("The number of target samples", inputs.length, targets.length);
    }

    /** Makes a target of {@code signal[t + lead]} for each lead in samples, and drops the end where one is unknown. */
    public static Stretch ahead(double[][] inputs, double[] signal, int... leads) {
        Checks.size("The number of target samples", inputs.length, signal.length);
        Checks.atLeast("The number of leads", 1, leads.length);
        Checks.atLeast("A lead", 0, Arrays.stream(leads).min().orElseThrow());
        int length = Math.max(0, signal.length - Arrays.stream(leads).max().orElseThrow());
        double[][] targets = new double[length][leads.length];
        for (int t = 0; t < length; t++) {
            for (int k = 0; k < leads.length; k++) {
                targets[t][k] = signal[t + leads[k]];
            }
        }
        return new Stretch(Arrays.copyOf(inputs, length), targets);
    }
}
