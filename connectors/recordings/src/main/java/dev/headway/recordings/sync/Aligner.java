package dev.headway.recordings.sync;

import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.file.Limits;
import dev.headway.recordings.file.Text;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.SyncRule;
import dev.headway.study.settings.Settings;
import dev.headway.study.settings.Spelling;
import dev.headway.study.source.Modality;
import dev.headway.study.source.SourceStream;
import dev.headway.study.sync.Alignment;
import dev.headway.study.sync.ClockMap;
import dev.headway.study.sync.Moment;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Works out how each file and stream of a run relates to the main file's clock, and says what it found. */
final class Aligner {
    private static final Pattern NUMBERED = Pattern.compile("\\p{L}{0,8} *0*([0-9]+)");

    private final Study study;
    private final SyncRule rule;
    private final Consumer<String> notes;

    Aligner(Study study, Consumer<String> notes) {
        this.study = study;
        this.rule = study.sync();
        this.notes = notes;
    }

    /** A file, with the train that its markers are on and each stream's map to that train's clock. */
    record Member(FileRecording file, Optional<Pulses.Train> anchor, List<ClockMap> streams) {}

    /** Aligns the streams of one file with each other. */
    Member member(FileRecording file) {
        List<Pulses.Train> trains = Pulses.of(file, rule.pulse());
        Optional<Pulses.Train> anchor = trains.stream()
                .min(Comparator.comparingInt(train -> rank(file.streams().get(train.stream()))));
        List<ClockMap> maps = new ArrayList<>(Collections.nCopies(file.streams().size(), ClockMap.SAME));
        for (Pulses.Train train : trains) {
            Pulses.Train reference = anchor.orElseThrow();
            if (train.stream() != reference.stream()) {
                String subject = "Stream "
                        + Text.quote(file.streams().get(train.stream()).name()) + " of " + file.name();
                String other = "stream "
                        + Text.quote(file.streams().get(reference.stream()).name());
                maps.set(train.stream(), byPulse(subject, other, reference, train, OptionalLong.of(0)));
            }
        }
        return new Member(file, anchor, maps);
    }

    /** Returns the map from a further file's clock to the main file's. */
    ClockMap between(Member main, Member other, SyncRule.Companion companion) {
        FileRecording from = other.file();
        FileRecording to = main.file();
        boolean dated = to.start().isPresent()
                && from.start().isPresent()
                && !(from.format().equals("XDF") && to.format().equals("XDF") && to.clockZeroNanos() > 0);
        long byClock = Nanos.of(companion.offsetSeconds())
                + (dated
                        ? between(to.start().orElseThrow(), from.start().orElseThrow())
                        : from.clockZeroNanos() - to.clockZeroNanos());
        boolean overlaps = byClock < to.durationNanos()
                && (byClock + from.durationNanos() > 0 || from.streams().isEmpty());
        OptionalLong expected =
                overlaps && (dated || companion.offsetSeconds() != 0) ? OptionalLong.of(byClock) : OptionalLong.empty();
        return switch (companion.by()) {
            case MARKERS -> fit(from.name(), to.name(), "markers", moments(to), moments(from), expected);
            case PULSE -> byPulse(from.name(), to.name(), train(main), train(other), expected);
            case CLOCK -> {
                if (!overlaps) {
                    throw new BadInputException(
                            ("%s starts %s from %s by their clocks, so they do not overlap. If one clock is in another"
                                            + " time zone, give the file an 'offset' in seconds under 'sync.files'; else align it by markers or a pulse.")
                                    .formatted(from.name(), Text.seconds(byClock), to.name()));
                }
                notes.accept("%s is aligned with %s by %s: offset %s. Drift cannot be measured this way."
                        .formatted(
                                from.name(),
                                to.name(),
                                dated ? "the dates in them" : "the times in them, taken as one clock",
                                Text.seconds(byClock)));
                yield new ClockMap(byClock, 0);
            }
        };
    }

    /** Labels mean the same if the study gives them one name, or if they have the same text or number. */
    String kind(String label) {
        return study.markers().names().stream()
                .filter(name -> study.markers().matches(name, label))
                .findFirst()
                .orElseGet(() -> {
                    String description = label.substring(label.indexOf('/') + 1).strip();
                    Matcher numbered = NUMBERED.matcher(description);
                    return "=" + (numbered.matches() ? numbered.group(1) : description.toLowerCase(Locale.ROOT));
                });
    }

    private List<Moment> moments(FileRecording file) {
        Map<String, String> kinds = new HashMap<>();
        List<Moment> moments = new ArrayList<>();
        file.markers()
                .drain(marker ->
                        moments.add(new Moment(marker.nanos(), kinds.computeIfAbsent(marker.label(), this::kind))));
        return moments;
    }

    /** A file without a pulse channel may have logged each pulse as a marker. */
    Pulses.Train train(Member member) {
        return member.anchor().orElseGet(() -> {
            List<Moment> moments = new ArrayList<>();
            member.file().markers().drain(marker -> {
                if (rule.pulse().stream().anyMatch(name -> study.markers().matches(name, marker.label()))) {
                    moments.add(new Moment(marker.nanos(), ""));
                }
            });
            if (moments.isEmpty()) {
                List<String> labels = member.file().streams().stream()
                        .flatMap(stream -> stream.labels().stream())
                        .toList();
                throw new BadInputException(
                        "%s has no channel or marker that 'sync.pulse' names (%s). Its channels are: %s."
                                .formatted(
                                        member.file().name(),
                                        Spelling.list(rule.pulse()),
                                        Text.printable(Spelling.list(labels))));
            }
            return new Pulses.Train(-1, moments, 0);
        });
    }

    private ClockMap byPulse(
            String subject, String other, Pulses.Train reference, Pulses.Train device, OptionalLong expected) {
        OptionalLong starts = reference.seenStarting() && device.seenStarting()
                ? OptionalLong.of(
                        reference.edges().get(0).nanos() - device.edges().get(0).nanos())
                : expected;
        return fit(subject, other, "pulse edges", reference.edges(), device.edges(), starts);
    }

    private ClockMap fit(
            String subject,
            String other,
            String what,
            List<Moment> reference,
            List<Moment> device,
            OptionalLong expected) {
        Alignment found = Alignment.find(shared(reference, device), shared(device, reference), expected.orElse(0))
                .orElseThrow(() -> new BadInputException(
                        ("%s cannot be aligned with %s: too few of their %s and %s %s fall together."
                                        + " Check that both are from the same run, and that both saw at least three of the same.")
                                .formatted(subject, other, device.size(), reference.size(), what)));
        if (found.ambiguous() && expected.isEmpty()) {
            throw new BadInputException(
                    ("%s cannot be aligned with %s: their %s come so regularly that several offsets fit. Give the file"
                                    + " its rough 'offset' in seconds under 'sync.files'. In future, start the pulses after all recordings.")
                            .formatted(subject, other, what));
        }
        String figures = String.format(
                Locale.ROOT,
                "%d of %d %s: offset %.4f s, drift %.1f ppm, residual %.2f ms",
                found.matched(),
                found.overlapping(),
                what,
                Nanos.toSeconds(found.map().offsetNanos()),
                found.map().drift() * 1e6,
                found.residualSeconds() * 1e3);
        if (found.residualSeconds() > rule.toleranceSeconds()) {
            throw new BadInputException(
                    "%s fits %s only loosely (%s). Look for lost samples, or raise 'sync.tolerance' from %s s."
                            .formatted(subject, other, figures, Settings.plain(rule.toleranceSeconds())));
        }
        notes.accept("%s is aligned with %s by %s.%s"
                .formatted(
                        subject,
                        other,
                        figures,
                        found.ambiguous()
                                ? " They are regular, so the offset nearest to the expected one was taken."
                                : ""));
        return found.map();
    }

    /** Leaves out the kinds of moment that the other device never has. */
    private static List<Moment> shared(List<Moment> moments, List<Moment> others) {
        Set<String> kinds = others.stream().map(Moment::kind).collect(Collectors.toSet());
        return moments.stream()
                .filter(moment -> moment.kind().isEmpty() || kinds.contains("") || kinds.contains(moment.kind()))
                .toList();
    }

    /** Unless the study says otherwise, markers are on the simulator's clock. */
    private int rank(SourceStream stream) {
        if (rule.reference()
                .filter(name -> Spelling.fold(name).equals(Spelling.fold(stream.name())))
                .isPresent()) {
            return 0;
        }
        return stream.channels().stream().anyMatch(channel -> channel.modality() == Modality.TELEMETRY) ? 1 : 2;
    }

    private static long between(Instant from, Instant to) {
        Duration apart = Duration.between(from, to);
        return Limits.isTime((double) apart.toSeconds()) ? apart.toNanos() : Nanos.of(Limits.SECONDS);
    }
}
