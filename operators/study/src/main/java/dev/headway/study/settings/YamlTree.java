package dev.headway.study.settings;

import dev.headway.study.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Builds values from the parser's events, within limits that a hand-written file never nears. */
final class YamlTree {
    static final int MOST_LEVELS = 32;
    static final int MOST_VALUES = 200_000;
    private static final Set<String> EMPTY = Set.of("", "~", "null", "Null", "NULL");

    private record Anchored(Value value, int size) {}

    private final String file;
    private final boolean numberLines;
    private final Faults faults;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int size;

    private YamlTree(String file, String text, boolean numberLines, Faults faults) {
        this.file = file;
        this.numberLines = numberLines;
        this.faults = faults;
        this.events =
                new Parse(LoadSettings.builder().build()).parseString(text).iterator();
    }

    static Value parse(String file, String text, boolean numberLines, Faults faults) {
        try {
            return new YamlTree(file, text, numberLines, faults).document();
        } catch (MarkedYamlEngineException e) {
            int line = e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(1);
            String opened = e.getContextMark()
                    .filter(mark -> mark.getLine() + 1 != line)
                    .map(mark -> " in what starts on line " + (mark.getLine() + 1))
                    .orElse("");
            throw new BadInputException(
                    "%s:%d: this is not valid YAML: %s%s. Check the brackets and quotes, and indent with spaces, not tabs."
                            .formatted(file, line, e.getProblem(), opened),
                    e);
        } catch (YamlEngineException e) {
            throw new BadInputException(
                    "%s is not a YAML text file (%s). Check that it is the file you meant."
                            .formatted(
                                    file,
                                    String.valueOf(e.getMessage())
                                            .lines()
                                            .findFirst()
                                            .orElse("")),
                    e);
        }
    }

    private Value document() {
        Value root = new Value.Empty(file);
        while (events.hasNext()) {
            if (events.next().getEventId() == Event.ID.DocumentStart) {
                Value next = value(events.next(), 0);
                if (root instanceof Value.Empty) {
                    root = next;
                } else if (!(next instanceof Value.Empty)) {
                    faults.add(next.place() + ": a second document starts here. Remove the '---' line above it.");
                }
            }
        }
        return root;
    }

    private Value value(Event event, int level) {
        String place = place(event);
        if (level > MOST_LEVELS) {
            throw new BadInputException("%s: the nesting is deeper than the limit of %d levels. Check the brackets."
                    .formatted(place, MOST_LEVELS));
        }
        if (event instanceof AliasEvent alias) {
            Anchored anchored = anchors.get(alias.getAlias().getValue());
            if (anchored == null) {
                throw new BadInputException(
                        "%s: '*%s' refers to no earlier anchor. Put quotes around text that starts with '*'."
                                .formatted(place, alias.getAlias().getValue()));
            }
            grow(anchored.size(), place);
            return anchored.value();
        }
        int before = size;
        grow(1, place);
        Value value;
        if (event instanceof ScalarEvent scalar) {
            value = scalar.isPlain() && EMPTY.contains(scalar.getValue())
                    ? new Value.Empty(place)
                    : new Value.Scalar(place, scalar.getValue());
        } else {
            value = event.getEventId() == Event.ID.SequenceStart ? items(place, level) : keys(place, level);
        }
        ((NodeEvent) event)
                .getAnchor()
                .ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(value, size - before)));
        return value;
    }

    private Value items(String place, int level) {
        List<Value> items = new ArrayList<>();
        for (Event next = events.next(); next.getEventId() != Event.ID.SequenceEnd; next = events.next()) {
            items.add(value(next, level + 1));
        }
        return new Value.Items(place, items);
    }

    private Value keys(String place, int level) {
        Map<String, Value> entries = new LinkedHashMap<>();
        Map<String, Value> merged = new LinkedHashMap<>();
        for (Event next = events.next(); next.getEventId() != Event.ID.MappingEnd; next = events.next()) {
            Value key = value(next, level + 1);
            Value value = at(key.place(), value(events.next(), level + 1));
            if (!(key instanceof Value.Scalar name)) {
                faults.add("%s: a key must be a name, not %s.".formatted(key.place(), key.shown()));
            } else if (name.text().equals("<<") && value instanceof Value.Keys base) {
                merged.putAll(base.entries());
            } else if (entries.putIfAbsent(name.text(), value) != null) {
                faults.add("%s: '%s' is given twice. Keep one.".formatted(key.place(), name.text()));
            }
        }
        merged.putAll(entries);
        return new Value.Keys(place, merged);
    }

    /** A fault in a list or a block is reported on the line of its key. */
    private static Value at(String place, Value value) {
        if (value instanceof Value.Keys keys) {
            return new Value.Keys(place, keys.entries());
        }
        return value instanceof Value.Items items ? new Value.Items(place, items.items()) : value;
    }

    private void grow(int values, String place) {
        size += values;
        if (size > MOST_VALUES) {
            throw new BadInputException(
                    "%s: the file holds more than the limit of %d values, aliases counted. Shorten it."
                            .formatted(place, MOST_VALUES));
        }
    }

    private String place(Event event) {
        return numberLines
                ? file
                        + event.getStartMark()
                                .map(mark -> ":" + (mark.getLine() + 1))
                                .orElse("")
                : file;
    }
}
