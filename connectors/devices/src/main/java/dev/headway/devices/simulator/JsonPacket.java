package dev.headway.devices.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Settings;
import dev.headway.study.settings.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object from a simulator. A part that is wrong is reported and left out; the other parts are kept.
 *
 * @param ageNanos how long before it was sent all this happened
 * @param telemetry one value for each declared channel, NaN where it has none; or empty
 * @param boards a row of {@link #BOARD_KEYS} for each board
 */
record JsonPacket(long ageNanos, Optional<String> marker, float[] telemetry, float[] boards) {
    static final List<String> BOARD_KEYS = List.of("board", "symbol", "x", "y");

    private static final List<String> KEYS = List.of("marker", "telemetry", "boards", "age");
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final double MOST_AGE_SECONDS = 10;

    /** Reads the objects of one datagram, and gives each problem to {@code problems} as a clause. */
    static List<JsonPacket> readAll(String text, List<String> channels, boolean boards, Consumer<String> problems) {
        List<JsonPacket> packets = new ArrayList<>();
        try (MappingIterator<JsonNode> objects = JSON.readerFor(JsonNode.class).readValues(text)) {
            while (objects.hasNextValue()) {
                read(objects.nextValue(), channels, boards, problems).ifPresent(packets::add);
            }
        } catch (IOException e) {
            problems.accept("a datagram is not JSON such as {\"marker\": \"go\"}");
        }
        return packets;
    }

    private static Optional<JsonPacket> read(
            @Nullable JsonNode object, List<String> channels, boolean boards, Consumer<String> problems) {
        if (object == null || !object.isObject()) {
            problems.accept("a datagram is not a JSON object such as {\"marker\": \"go\"}");
            return Optional.empty();
        }
        unknownKey(object, KEYS)
                .ifPresent(key -> problems.accept("the key '%s' is none of %s".formatted(key, Spelling.list(KEYS))));
        double age = object.has("age") ? number(object.path("age")) : 0;
        if (!(age >= 0 && age <= MOST_AGE_SECONDS)) {
            problems.accept("'age' must be from 0 to 10 seconds");
            return Optional.empty();
        }
        return Optional.of(new JsonPacket(
                Nanos.of(age),
                marker(object.path("marker"), problems),
                telemetry(object.path("telemetry"), channels, problems),
                boards(object.path("boards"), boards, problems)));
    }

    private static Optional<String> marker(JsonNode marker, Consumer<String> problems) {
        if (marker.isTextual() && !marker.asText().isBlank()) {
            return Optional.of(marker.asText());
        }
        if (Double.isFinite(number(marker))) {
            return Optional.of(Settings.plain(marker.asDouble()));
        }
        if (!absent(marker)) {
            problems.accept("'marker' must be a text or a number");
        }
        return Optional.empty();
    }

    private static float[] telemetry(JsonNode object, List<String> channels, Consumer<String> problems) {
        if (absent(object)) {
            return new float[0];
        }
        unknownKey(object, channels)
                .ifPresent(key ->
                        problems.accept("the channel '%s' is not listed under this source's 'telemetry' in the rig file"
                                .formatted(key)));
        if (!object.isObject()
                || channels.stream()
                        .map(object::path)
                        .anyMatch(v -> !absent(v) && !Float.isFinite((float) number(v)))) {
            problems.accept("'telemetry' must hold numbers by name, such as {\"steering\": 0.1}");
            return new float[0];
        }
        float[] values = new float[channels.stream().anyMatch(object::has) ? channels.size() : 0];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) number(object.path(channels.get(i)));
        }
        return values;
    }

    private static float[] boards(JsonNode list, boolean declared, Consumer<String> problems) {
        if (absent(list)) {
            return new float[0];
        }
        int width = BOARD_KEYS.size();
        float[] rows = new float[list.size() * width];
        boolean valid = list.isArray();
        for (int i = 0; i < rows.length; i++) {
            rows[i] = (float) number(list.path(i / width).path(BOARD_KEYS.get(i % width)));
            valid &= Float.isFinite(rows[i]);
        }
        if (declared && valid) {
            return rows;
        }
        problems.accept(
                declared
                        ? "'boards' must be a list of objects with the numbers " + Spelling.list(BOARD_KEYS)
                        : "boards came, but the rig file says 'boards: false'");
        return new float[0];
    }

    /** Returns the first such key, made safe to print on one line. */
    private static Optional<String> unknownKey(JsonNode object, List<String> known) {
        return object.properties().stream()
                .map(Map.Entry::getKey)
                .filter(key -> !known.contains(key))
                .findFirst()
                .map(key -> key.substring(0, Math.min(40, key.length())).replaceAll("\\p{Cc}", "?"));
    }

    private static boolean absent(JsonNode node) {
        return node.isMissingNode() || node.isNull();
    }

    /** A flag, such as a brake light, counts as 0 or 1. */
    private static double number(JsonNode node) {
        return node.isNumber() || node.isBoolean() ? node.asDouble() : Double.NaN;
    }
}
