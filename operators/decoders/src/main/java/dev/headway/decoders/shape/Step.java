package dev.headway.decoders.shape;

import dev.headway.study.BadInputException;
import dev.headway.study.settings.Settings;
import java.util.List;

/**
 * Anything that a recipe names. A new step is one class, listed under {@code META-INF/services} for its interface. It
 * holds no state of its own.
 */
public interface Step {
    /** The name in a recipe, which models store. */
    String name();

    /** Returns every step of a kind, by name. */
    static <T extends Step> List<T> all(Class<T> kind) {
        return Steps.all(kind);
    }

    /** Returns the step that a key names, or {@code fallback}'s if the key is missing or wrong. */
    static <T extends Step> T chosen(Class<T> kind, Settings settings, String key, String fallback) {
        return named(
                kind,
                settings.choice(
                        key, fallback, all(kind).stream().map(Step::name).toList()));
    }

    /** Returns the steps that a key lists. */
    static <T extends Step> List<T> listed(Class<T> kind, Settings settings, String key) {
        return settings.choices(key, all(kind).stream().map(Step::name).toList()).stream()
                .map(name -> named(kind, name))
                .toList();
    }

    static <T extends Step> T named(Class<T> kind, String name) {
        return all(kind).stream()
                .filter(step -> step.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("This version has no step '" + name + "'. Upgrade the jobs."));
    }
}
