package dev.headway.recordings.brainvision;

import dev.headway.recordings.file.Decimals;
import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.file.Limits;
import dev.headway.recordings.file.Lines;
import dev.headway.recordings.file.MarkerList;
import dev.headway.recordings.file.Timeline;
import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The markers of a BrainVision recording, and the breaks that its dated segments show. */
final class MarkerFile {
    static final String NEW_SEGMENT = "New Segment";
    /** The type that Headway gives a label that has none, and leaves out again when it reads it. */
    static final String UNTYPED = "Marker";

    static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuuMMddHHmmssSSSSSS", Locale.ROOT);

    private static final Pattern MARKER = Pattern.compile("(?is)\\s*Mk\\d+\\s*=(.*)");

    private final double rateHz;
    private final boolean own;
    private final FileRecording.Builder out;
    /** Holds sample numbers in place of times until the breaks are known. */
    private final MarkerList bySample;

    private final List<Timeline.Piece> pieces = new ArrayList<>();
    private @Nullable Instant start;
    private boolean first = true;

    MarkerFile(Path header, double rateHz, boolean own, FileRecording.Builder out) {
        this.own = own;
        this.rateHz = rateHz;
        this.out = out;
        this.bySample = new MarkerList(header);
        pieces.add(new Timeline.Piece(0, 0, Nanos.SECOND / rateHz));
    }

    void read(Path file) {
        try (Lines lines = new Lines(file)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                Matcher marker = MARKER.matcher(line);
                if (!marker.matches()) {
                    continue;
                }
                String[] fields = marker.group(1).split(",", -1);
                double position = fields.length < (lines.ended() ? 3 : 4) ? Double.NaN : Decimals.parse(fields[2]);
                if (Limits.isTime(position / rateHz)) {
                    add(fields, Math.round(position) - 1);
                } else {
                    out.markDamaged();
                    out.note("%s line %s is a marker without a position. It is left out."
                            .formatted(file, lines.number()));
                }
            }
        }
    }

    /** Gives the recording its markers and start, and returns the times of its samples. */
    Timeline finish() {
        Timeline timeline = new Timeline(pieces);
        out.markers(markers(timeline), markers(Timeline.regular(rateHz)));
        // A recording with no start is written as if it began in 1970, since breaks need dates.
        if (start != null && start.getEpochSecond() > 60) {
            out.start(start);
        }
        return timeline;
    }

    private List<Entry.Marker> markers(Timeline timeline) {
        return bySample.from(0).stream()
                .map(marker -> new Entry.Marker(timeline.nanosAt(marker.nanos()), marker.label()))
                .toList();
    }

    private void add(String[] fields, long sample) {
        String type = IniFile.unescape(fields[0]).strip();
        boolean segment = type.equalsIgnoreCase(NEW_SEGMENT);
        Optional<Instant> date = segment && fields.length > 5 ? date(fields[5]) : Optional.empty();
        if (segment && first && sample <= 0) {
            start = date.orElse(null);
            first = false;
            return;
        }
        if (segment) {
            resume(sample, date);
        }
        bySample.add(sample, (own && type.equals(UNTYPED) ? "" : type + "/") + IniFile.unescape(fields[1]));
    }

    private void resume(long sample, Optional<Instant> date) {
        Timeline.Piece last = pieces.get(pieces.size() - 1);
        if (sample <= last.index()) {
            return;
        }
        Duration since = start == null || date.isEmpty() ? Duration.ZERO : Duration.between(start, date.get());
        long nanos = Limits.isTime((double) since.toSeconds()) ? since.toNanos() : 0;
        if (nanos - last.nanosAt(sample) > last.periodNanos() / 2) {
            pieces.add(new Timeline.Piece(sample, nanos, last.periodNanos()));
        } else if (nanos <= 0) {
            out.warn("has a break of unknown length at sample %s. The parts are read as one.".formatted(sample + 1));
        }
    }

    private static Optional<Instant> date(String text) {
        try {
            return Optional.of(LocalDateTime.parse(text.strip(), DATE).toInstant(ZoneOffset.UTC));
        } catch (DateTimeParseException absentOrZeros) {
            return Optional.empty();
        }
    }
}
