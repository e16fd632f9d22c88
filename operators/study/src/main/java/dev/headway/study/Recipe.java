package dev.headway.study;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headway.study.settings.Faults;
import dev.headway.study.settings.Settings;
import java.util.List;
import java.util.stream.Stream;

/** One decoder of a study: its preset, with the study's keys laid over it. The decoders say what the keys mean. */
public final class Recipe {
    private static final String PUBLISHED = "published";

    private final String name;
    private final Settings resolved;
    private final List<String> presetKeys;

    /** Takes keys that are resolved already, so all of them count as known. */
    Recipe(String name, Settings resolved) {
        this(name, resolved, resolved.keys());
    }

    private Recipe(String name, Settings resolved, List<String> presetKeys) {
        this.name = name;
        this.resolved = resolved;
        this.presetKeys = presetKeys;
    }

    /** What the user writes holds in both modes, unless it stands under the user's own {@code published}. */
    static Recipe resolve(String name, Settings own, Settings preset) {
        Settings published = own.block(PUBLISHED).over(preset.block(PUBLISHED).without(own.keys()));
        List<String> presetKeys = Stream.concat(preset.keys().stream(), preset.block(PUBLISHED).keys().stream())
                .toList();
        return new Recipe(name, own.over(preset).with(PUBLISHED, published), presetKeys);
    }

    /** The user's name for the decoder. */
    public String name() {
        return name;
    }

    /** The preset's name or file. */
    public String preset() {
        return settings(Mode.LIVE, new Faults()).text("preset").orElse("");
    }

    /** Returns a fresh view of the keys that hold in a mode. The preset's own keys count as known. */
    public Settings settings(Mode mode, Faults faults) {
        Settings live = resolved.reportingTo(faults);
        Settings settings = mode == Mode.LIVE ? live : live.block(PUBLISHED).over(live);
        settings.allow(presetKeys);
        settings.allow(List.of("preset", PUBLISHED));
        return settings;
    }

    public JsonNode toJson() {
        return resolved.toJson();
    }
}
