package dev.headway.devices.live;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Tells each alarm when it is raised, and says when none is left. */
final class Alarms {
    private final Consumer<String> out;
    private Set<String> raised = Set.of();

    Alarms(Consumer<String> out) {
        this.out = out;
    }

    void update(List<String> now) {
        now.stream().filter(alarm -> !raised.contains(alarm)).forEach(alarm -> out.accept("ALARM: " + alarm));
        if (now.isEmpty() && !raised.isEmpty()) {
            out.accept("All alarms have ended.");
        }
        raised = Set.copyOf(now);
    }
}
