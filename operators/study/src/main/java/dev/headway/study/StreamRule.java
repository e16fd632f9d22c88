package dev.headway.study;

import dev.headway.study.settings.Settings;
import dev.headway.study.source.Voltage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a study says about one modality, where the recording's own metadata falls short.
 *
 * @param channels labels, or {@code stream/label} where two streams share one; empty to go by the metadata
 * @param exclude labels to leave out of the modality
 * @param unit the unit of channels that declare none
 * @param rename new labels by recorded label
 * @param settings the block that was read, to report a fault on its line
 */
public record StreamRule(
        List<String> channels,
        List<String> exclude,
        Optional<String> unit,
        Map<String, String> rename,
        Settings settings) {

    static StreamRule read(Settings settings, boolean voltage) {
        Settings renames = settings.block("rename");
        Map<String, String> rename = new LinkedHashMap<>();
        renames.keys().forEach(from -> renames.text(from).ifPresent(to -> rename.put(from, to)));
        Optional<String> unit = settings.text("unit");
        if (voltage && unit.isPresent() && Voltage.microvoltsPer(unit.get()).isEmpty()) {
            settings.fault("unit", "must be V, mV, uV or nV, not '" + unit.get() + "'.");
        }
        StreamRule rule = new StreamRule(settings.texts("channels"), settings.texts("exclude"), unit, rename, settings);
        settings.rejectUnknownKeys();
        return rule;
    }
}
