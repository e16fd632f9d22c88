package dev.headway.decoders.continuous;

import dev.headway.decoders.chain.Cleaning;
import dev.headway.decoders.frontend.Butterworth;
import dev.headway.decoders.frontend.LaneSpec;
import dev.headway.decoders.frontend.Stage;
import dev.headway.decoders.shape.Setup;
import dev.headway.decoders.spatial.References;
import dev.headway.study.Mode;
import dev.headway.study.settings.Faults;
import dev.headway.study.settings.Settings;
import dev.headway.study.source.Modality;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The variations of a recipe that an analysis compares it with. A recipe that reads no EEG has none. */
final class Controls {
    /** The parts of an analysis that the key {@code analyses} can list. */
    enum Part {
        REFERENCE_TYPES("reference-types"),
        REVERSED("reversed"),
        BANDS("bands"),
        FORWARD("forward");

        private final String key;

        Part(String key) {
            this.key = key;
        }
    }

    /** Steep, since a regression recovers whatever a gentle filter lets through from the next band. */
    private static final int BAND_ORDER = 4;

    private final Set<Part> parts = EnumSet.noneOf(Part.class);
    private final Map<Modality, Cleaning> byReference = new EnumMap<>(Modality.class);
    private final Map<String, LaneSpec> bands = new LinkedHashMap<>();
    private List<LaneSpec> references = List.of();
    private @Nullable Cleaning undenoised;

    Controls(Setup setup, Inputs inputs) {
        Settings settings = setup.settings();
        List<String> listed = settings.choices(
                "analyses", Stream.of(Part.values()).map(part -> part.key).toList());
        double[] edges = settings.numbers("bands", 0, 1000).stream()
                .mapToDouble(Double::doubleValue)
                .distinct()
                .sorted()
                .toArray();
        Cleaning cleaning = inputs.cleaning();
        if (cleaning == null) {
            return;
        }
        Stream.of(Part.values()).filter(part -> listed.contains(part.key)).forEach(parts::add);
        LaneSpec eeg = cleaning.scalp().lane();
        List<Modality> kinds = References.kinds(setup);
        references = kinds.stream()
                .map(kind -> Inputs.lane(eeg, kind, setup.channels().of(kind)))
                .toList();
        if (!kinds.isEmpty()
                && settings.choices("denoise", List.of("cca", "none")).contains("cca")) {
            undenoised = varied(setup, "denoise", "none");
            if (has(Part.REFERENCE_TYPES) && kinds.size() > 1) {
                kinds.forEach(kind -> byReference.put(kind, varied(setup, References.KEY, kind.key())));
            }
        }
        for (int i = 1; has(Part.BANDS) && i < edges.length; i++) {
            addBand(setup, eeg, edges[i - 1], edges[i]);
        }
        if (has(Part.BANDS) && edges.length > 2) {
            addBand(setup, eeg, edges[0], edges[edges.length - 1]);
        }
    }

    /** The recipe's own faults and notes have been reported already. */
    private static Cleaning varied(Setup setup, String key, String value) {
        Settings settings = setup.settings().reportingTo(new Faults()).with(key, value);
        return Cleaning.configure(new Setup(settings, setup.study(), setup.mode(), setup.channels()));
    }

    private void addBand(Setup setup, LaneSpec eeg, double lowHz, double highHz) {
        Stage filter = new Butterworth(lowHz, highHz, BAND_ORDER);
        double lookAhead = setup.mode() == Mode.LIVE ? 0 : setup.lookAheadSeconds();
        // Only a backward pass, which runs over the frames, needs them to hold the whole band.
        double rateHz = eeg.rateHz() * (lookAhead == 0 ? 1 : Math.ceil(2.5 * highHz / eeg.rateHz()));
        bands.put(
                Settings.plain(lowHz) + "-" + Settings.plain(highHz) + " Hz",
                LaneSpec.of(eeg.channels(), rateHz, List.of(filter)).lookingAhead(lookAhead));
    }

    boolean has(Part part) {
        return parts.contains(part);
    }

    /** The lanes of EMG, IMU and EOG, as a decoder that had them for inputs would read them. */
    List<LaneSpec> references() {
        return references;
    }

    /** The spatial steps without CCA; null if the recipe has none anyway. */
    @Nullable
    Cleaning undenoised() {
        return undenoised;
    }

    /** The spatial steps with CCA against one kind of reference alone. */
    Map<Modality, Cleaning> byReference() {
        return byReference;
    }

    /** The EEG's lanes in other bands, by name. */
    Map<String, LaneSpec> bands() {
        return bands;
    }

    List<LaneSpec> lanes() {
        return Stream.concat(references.stream(), bands.values().stream()).toList();
    }
}
