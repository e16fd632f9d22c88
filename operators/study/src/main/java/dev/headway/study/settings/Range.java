package dev.headway.study.settings;

/** Two numbers of a setting such as {@code band: [1, 10]}, the lower first. */
public record Range(double from, double to) {
    public double length() {
        return to - from;
    }
}
