package dev.headway.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headway.study.settings.Settings;
import java.util.LinkedHashMap;
import java.util.Map;

/** The numbers of a decoder's summary, by flat names such as {@code auc} or {@code ahead.0.6.r}. */
public final class Numbers {
    private Numbers() {}

    /** Returns every finite number. An array's items go by their {@code seconds}, or else by their position. */
    public static Map<String, Double> of(JsonNode summary) {
        Map<String, Double> flat = new LinkedHashMap<>();
        collect("", summary, flat);
        return flat;
    }

    private static void collect(String path, JsonNode node, Map<String, Double> flat) {
        String prefix = path.isEmpty() ? "" : path + ".";
        if (node.isNumber() && Double.isFinite(node.asDouble())) {
            flat.put(path, node.asDouble());
        } else if (node.isObject()) {
            node.properties().stream()
                    .filter(field -> !field.getKey().equals("seconds") || path.isEmpty())
                    .forEach(field -> collect(prefix + field.getKey(), field.getValue(), flat));
        } else if (node.isArray()) {
            for (int i = 0; i < node.size(); i++) {
                JsonNode item = node.get(i);
                collect(
                        prefix
                                + (item.has("seconds")
                                        ? Settings.plain(item.path("seconds").asDouble())
                                        : i + 1),
                        item,
                        flat);
            }
        }
    }
}
