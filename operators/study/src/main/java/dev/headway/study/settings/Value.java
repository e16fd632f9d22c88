package dev.headway.study.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * One node of a YAML file, with the place where it was written.
 *
 * <p>Scalars stay text until a setting asks for a type, so the marker code {@code 007} and the channel {@code NO} mean
 * what they say.
 */
sealed interface Value {
    Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9][0-9]{0,14})([.][0-9]{1,5})?");

    /** The file and line, such as {@code study.yaml:12}. */
    String place();

    JsonNode toJson();

    /** Describes the value for a message. */
    default String shown() {
        String text = this instanceof Scalar scalar ? "'" + scalar.text() + "'" : toJson().toString();
        return text.length() > 80 ? text.substring(0, 77) + "..." : text;
    }

    record Empty(String place) implements Value {
        @Override
        public JsonNode toJson() {
            return JsonNodeFactory.instance.nullNode();
        }
    }

    record Scalar(String place, String text) implements Value {
        @Override
        public JsonNode toJson() {
            if (JSON_NUMBER.matcher(text).matches()
                    && new BigDecimal(text).toString().equals(text)) {
                return com.fasterxml.jackson.databind.node.DecimalNode.valueOf(new BigDecimal(text));
            }
            return text.equals("true") || text.equals("false")
                    ? JsonNodeFactory.instance.booleanNode(text.equals("true"))
                    : JsonNodeFactory.instance.textNode(text);
        }
    }

    record Items(String place, List<Value> items) implements Value {
        @Override
        public JsonNode toJson() {
            ArrayNode array = JsonNodeFactory.instance.arrayNode();
            items.forEach(item -> array.add(item.toJson()));
            return array;
        }
    }

    /** Keys in the order written. */
    record Keys(String place, Map<String, Value> entries) implements Value {
        @Override
        public JsonNode toJson() {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            entries.forEach((key, value) -> object.set(key, value.toJson()));
            return object;
        }
    }
}
