package dev.headway.devices.live;

import dev.headway.schemas.avro.DecoderCode;
import dev.headway.schemas.avro.DecoderQuality;
import dev.headway.schemas.avro.ElectrodeCode;
import dev.headway.schemas.avro.FaultCode;
import dev.headway.schemas.avro.ModeCode;
import dev.headway.schemas.avro.QualityFault;
import dev.headway.schemas.avro.QualityRecord;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Spelling;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Turns a session's quality reports, one a second, into the few lines that its operator needs. */
final class Briefing {
    /** The first seconds are too few to judge an electrode by. */
    private static final double CAP_CHECK_SECONDS = 4;

    /** Electrodes that are not judged yet are waited for until then. */
    private static final double LATEST_CAP_CHECK_SECONDS = 10;

    private static final long TRIALS_EVERY_NANOS = 5 * Nanos.SECOND;
    private static final int LASTING_SECONDS = 3;

    private final Consumer<String> out;
    private final Set<String> faults = new HashSet<>();
    private final Map<String, String> states = new TreeMap<>();
    private final Map<String, String> trials = new TreeMap<>();
    private final Map<String, String> trialsTold = new TreeMap<>();
    private OptionalLong trialsToldNanos = OptionalLong.empty();
    private double seconds = -1;
    private boolean capChecked;

    Briefing(Consumer<String> out) {
        this.out = out;
    }

    void accept(QualityRecord report, long nowNanos) {
        if (report.getTime() <= seconds) {
            return;
        }
        seconds = report.getTime();
        report.getDecoders().forEach(decoder -> decoder(decoder, report.getMode() == ModeCode.CALIBRATION));
        if (!capChecked && seconds >= CAP_CHECK_SECONDS) {
            capChecked = checkCap(report);
        }
        if (seconds >= CAP_CHECK_SECONDS) {
            faults(report);
        }
        if (trialsToldNanos.isEmpty() || nowNanos - trialsToldNanos.getAsLong() >= TRIALS_EVERY_NANOS) {
            trialsToldNanos = OptionalLong.of(nowNanos);
            tellTrials();
        }
    }

    /** Whether the reports have come up to the last whole second that is judged before this signal time. */
    boolean hasReached(long nanos) {
        return seconds >= Nanos.toSeconds(nanos) - 2;
    }

    /** Gives the counts that have changed since they were last given. */
    void tellTrials() {
        trials.forEach((decoder, counts) -> {
            if (!counts.equals(trialsTold.put(decoder, counts))) {
                out.accept("Usable trials for '%s' after %d s: %s.".formatted(decoder, Math.round(seconds), counts));
            }
        });
    }

    private boolean checkCap(QualityRecord report) {
        int all = report.getElectrodes().size();
        long unknown = report.getElectrodes().stream()
                .filter(electrode -> electrode.getState() == ElectrodeCode.UNKNOWN)
                .count();
        if (unknown == all || (unknown > 0 && seconds < LATEST_CAP_CHECK_SECONDS)) {
            return false;
        }
        List<String> poor = report.getElectrodes().stream()
                .filter(electrode -> electrode.getState() != ElectrodeCode.GOOD)
                .map(electrode -> electrode.getLabel() + " ("
                        + electrode.getState().name().toLowerCase(Locale.ROOT) + ")")
                .toList();
        out.accept("Cap check: %d of %d electrodes are good.%s"
                .formatted(all - poor.size(), all, poor.isEmpty() ? "" : " Look at " + Spelling.list(poor) + "."));
        return true;
    }

    private void faults(QualityRecord report) {
        Set<String> present = new HashSet<>();
        for (QualityFault fault : report.getFaults()) {
            String kind = fault.getKind().name().toLowerCase(Locale.ROOT);
            String subjects = fault.getKind() == FaultCode.MARKERS ? "" : " on " + Spelling.list(fault.getSubjects());
            present.add(kind + subjects);
            if (fault.getSeconds() >= LASTING_SECONDS && faults.add(kind + subjects)) {
                out.accept((fault.getSevere() ? "Fault: " : "Warning: ") + fault.getMessage() + ".");
            }
        }
        if (!faults.isEmpty() && present.isEmpty()) {
            out.accept("The signals are good again.");
        }
        faults.retainAll(present);
    }

    private void decoder(DecoderQuality decoder, boolean calibrating) {
        String name = decoder.getDecoderName();
        if (calibrating && !decoder.getTrials().isEmpty()) {
            trials.put(
                    name,
                    new TreeMap<>(decoder.getTrials())
                            .entrySet().stream()
                                    .map(count -> count.getValue() + " " + count.getKey())
                                    .collect(Collectors.joining(", ")));
        }
        // The publisher has already said which decoders have no model.
        String state = decoder.getState() == DecoderCode.REFUSED
                ? "Decoder '%s' refuses its model, and decodes nothing. %s".formatted(name, decoder.getMessage())
                : decoder.getState() == DecoderCode.DECODING
                        ? "Decoder '%s' is decoding with model %s.".formatted(name, decoder.getModel())
                        : "";
        if (!state.isEmpty() && !state.equals(states.put(name, state))) {
            out.accept(state.strip());
        }
    }
}
