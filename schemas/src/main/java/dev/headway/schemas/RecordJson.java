package dev.headway.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes any record as plain JSON: unions unwrapped, enums in lower case, maps sorted, samples and parameters as
 * numbers, and null for a number that is not finite. The field {@code decoderName} is written as {@code decoder}.
 */
public final class RecordJson {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    private RecordJson() {}

    public static ObjectNode of(IndexedRecord record) {
        ObjectNode json = JSON.objectNode();
        for (Schema.Field field : record.getSchema().getFields()) {
            Object value = record.get(field.pos());
            json.set(
                    field.name().equals("decoderName") ? "decoder" : field.name(),
                    value instanceof ByteBuffer bytes ? bytes(record.getSchema().getName(), bytes) : value(value));
        }
        return json;
    }

    private static JsonNode value(@Nullable Object value) {
        if (value == null) {
            return JSON.nullNode();
        } else if (value instanceof IndexedRecord record) {
            return of(record);
        } else if (value instanceof Enum<?> || value instanceof GenericEnumSymbol<?>) {
            return JSON.textNode(value.toString().toLowerCase(Locale.ROOT));
        } else if (value instanceof Collection<?> items) {
            ArrayNode array = JSON.arrayNode();
            items.forEach(item -> array.add(value(item)));
            return array;
        } else if (value instanceof Map<?, ?> map) {
            Map<String, JsonNode> sorted = new TreeMap<>();
            map.forEach((key, item) -> sorted.put(String.valueOf(key), value(item)));
            return JSON.objectNode().setAll(sorted);
        } else if (value instanceof Double number) {
            return Double.isFinite(number) ? JSON.numberNode(number) : JSON.nullNode();
        } else if (value instanceof Float number) {
            return Float.isFinite(number) ? JSON.numberNode(number) : JSON.nullNode();
        } else if (value instanceof Number number) {
            return JSON.numberNode(number.longValue());
        } else if (value instanceof Boolean flag) {
            return JSON.booleanNode(flag);
        }
        return value instanceof ByteBuffer bytes ? bytes("", bytes) : JSON.textNode(value.toString());
    }

    private static JsonNode bytes(String recordName, ByteBuffer buffer) {
        ByteBuffer bytes = buffer.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        ArrayNode numbers = JSON.arrayNode();
        switch (recordName) {
            case "SignalBlock" -> {
                while (bytes.remaining() >= Float.BYTES) {
                    numbers.add(value(bytes.getFloat()));
                }
            }
            case "NumberParameter" -> {
                while (bytes.remaining() >= Double.BYTES) {
                    numbers.add(value(bytes.getDouble()));
                }
            }
            default -> {
                return JSON.textNode(StandardCharsets.US_ASCII
                        .decode(Base64.getEncoder().encode(bytes))
                        .toString());
            }
        }
        return numbers;
    }
}
