package dev.headway.signal.spatial;

import dev.headway.signal.spatial.Cap.Electrode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The cap that a recording's labels belong to, and each label's electrode on it, if any. */
record LabelMatch(Cap cap, List<Optional<Electrode>> electrodes) {
    private static final Pattern DECORATED = Pattern.compile("(?:EEG[\\s:_.-]*|1-(?=[A-H]\\d))?(.*?)"
            + "(?:\\s*[-_: ]\\s*(?:REF\\d?|LE|RE|AR|AVG?|CAR|CZ|[AM](?:1|2|12|1[+/]?[AM]2)))?[.\\s]*");
    private static final Pattern NUMBERED = Pattern.compile("([A-H])0*(\\d{1,3})");
    private static final Map<String, String> OLD_NAMES = Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8");
    private static final Set<String> EGI_REFERENCE = Set.of("E129", "VREF", "VERTEX REFERENCE");
    private static final List<String> BIOSEMI_16 =
            List.of("Fp1 Fp2 F4 Fz F3 T7 C3 Cz C4 T8 P4 Pz P3 O1 Oz O2".split(" "));
    private static final List<String> BIOSEMI_32 = List.of(("Fp1 AF3 F7 F3 FC1 FC5 T7 C3 CP1 CP5 P7 P3 Pz PO3 O1 Oz"
                    + " O2 PO4 P4 P8 CP6 CP2 C4 T8 FC6 FC2 F4 F8 AF4 Fp2 Fz Cz")
            .split(" "));

    /** Takes the reading that places the most channels; 10-05 names win a tie. */
    static LabelMatch of(List<String> labels) {
        List<String> names = labels.stream().map(LabelMatch::bare).toList();
        // On BioSemi's caps of 128 and more, C3 and F4 are pins that lie nowhere near the sites of those names.
        boolean densePins = highest(names, "B") > 0 && (highest(names, "C") > 6 || highest(names, "D") > 0);
        LabelMatch best = read(Cap.TEN_FIVE, names, name -> densePins ? Optional.empty() : site(name));
        if (densePins) {
            return best;
        }
        for (LabelMatch other : List.of(read(Cap.BIOSEMI, names, biosemiPins(names)), egi(names))) {
            best = other.placed() > best.placed() ? other : best;
        }
        return best;
    }

    /** Returns the 10-05 site with this name, old or new, in any letter case. */
    static Optional<Electrode> site(String name) {
        return Cap.TEN_FIVE.find(OLD_NAMES.getOrDefault(name.toUpperCase(Locale.ROOT), name));
    }

    /** The pins of bank A mean other sites on the caps of 16 and 32, which are known by having exactly those pins. */
    private static Function<String, Optional<Electrode>> biosemiPins(List<String> names) {
        Map<String, Electrode> byPin = new HashMap<>();
        if (highest(names, "B") > 0 && Math.max(highest(names, "A"), highest(names, "B")) > 2) {
            Cap.BIOSEMI.electrodes().forEach(electrode -> byPin.put(electrode.pin(), electrode));
        }
        for (List<String> small : List.of(BIOSEMI_16, BIOSEMI_32)) {
            boolean complete = IntStream.rangeClosed(1, small.size()).allMatch(pin -> names.contains("A" + pin));
            if (complete && highest(names, "A") == small.size() && highest(names, "B") == 0) {
                for (int i = 0; i < small.size(); i++) {
                    byPin.put("A" + (i + 1), Cap.BIOSEMI.find(small.get(i)).orElseThrow());
                }
            }
        }
        return name -> Optional.ofNullable(byPin.get(name));
    }

    /** The nets of 32, 64 and 256 sensors use the same names for other places. */
    private static LabelMatch egi(List<String> names) {
        boolean fits = highest(names, "E") > 65 && highest(names, "E") <= 129;
        return read(
                Cap.EGI,
                names,
                name -> fits ? Cap.EGI.find(EGI_REFERENCE.contains(name) ? "Cz" : name) : Optional.empty());
    }

    private static LabelMatch read(Cap cap, List<String> names, Function<String, Optional<Electrode>> lookUp) {
        Set<Electrode> taken = new HashSet<>();
        List<Optional<Electrode>> electrodes = new ArrayList<>();
        for (String name : names) {
            electrodes.add(lookUp.apply(name).filter(taken::add));
        }
        return new LabelMatch(cap, List.copyOf(electrodes));
    }

    private long placed() {
        return electrodes.stream().filter(Optional::isPresent).count();
    }

    private static int highest(List<String> names, String bank) {
        return names.stream()
                .map(NUMBERED::matcher)
                .filter(name -> name.matches() && name.group(1).equals(bank))
                .mapToInt(name -> Integer.parseInt(name.group(2)))
                .max()
                .orElse(0);
    }

    private static String bare(String label) {
        Matcher decorated = DECORATED.matcher(label.strip().toUpperCase(Locale.ROOT));
        String name = decorated.matches() ? decorated.group(1) : label;
        Matcher numbered = NUMBERED.matcher(name);
        // "01" for O1 is not guessed at, but E001 is E1.
        return numbered.matches() ? numbered.group(1) + numbered.group(2) : name;
    }
}
