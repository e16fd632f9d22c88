package dev.headway.recordings.edf;

import dev.headway.recordings.file.ByteFile;
import dev.headway.recordings.file.Decimals;
import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.file.Limits;
import dev.headway.recordings.file.MarkerList;
import dev.headway.recordings.file.Text;
import dev.headway.recordings.file.Timeline;
import dev.headway.study.Nanos;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Scans a file's records once for what is not samples: when each starts, its annotations and its Status codes. */
final class EdfRecords {

    private static final String END_OF_TEXT = "\u0014";
    private static final char DURATION = '\u0015';
    /** Record starts are written with few digits, so a smaller slip is no gap. */
    private static final long SLIP_NANOS = 200_000;

    /** A stretch without gaps starts at this record, at this time from the first sample. */
    private record Stretch(long record, long nanos) {}

    private final Path file;
    private final EdfHeader header;
    private final int triggerMask;
    private final FileRecording.Builder out;
    private final MarkerList markers;
    private final List<Stretch> stretches = new ArrayList<>(List.of(new Stretch(0, 0)));
    private long firstNanos;
    private int lastCode = -1;
    private int alwaysHigh = -1;

    EdfRecords(Path file, EdfHeader header, int triggerMask, FileRecording.Builder out) {
        this.triggerMask = triggerMask;
        this.file = file;
        this.header = header;
        this.out = out;
        this.markers = new MarkerList(file);
    }

    void scan(ByteFile bytes, long records) {
        List<EdfSignal> texts =
                header.signals().stream().filter(EdfSignal::annotations).toList();
        Optional<EdfSignal> status =
                header.signals().stream().filter(EdfSignal::status).findFirst();
        int recordBytes = header.recordBytes();
        for (long record = 0; record < records && (!texts.isEmpty() || status.isPresent()); record++) {
            long position = header.bytes() + record * recordBytes;
            for (int i = 0; i < texts.size(); i++) {
                EdfSignal signal = texts.get(i);
                annotations(bytes.copy(position + signal.offset(), signal.samples() * header.width()), record, i == 0);
            }
            if (status.isPresent()) {
                EdfSignal signal = status.get();
                codes(bytes.readOnly(position + signal.offset(), signal.samples() * 3), record, signal.samples());
            }
        }
        out.markers(markers.from(firstNanos));
        if (alwaysHigh > 0) {
            out.warn(
                    "has trigger inputs that are always on, so %s is part of every code. To leave them out, set 'streams.markers.triggerMask' to %s."
                            .formatted(alwaysHigh, triggerMask & ~alwaysHigh));
        }
        header.start().ifPresent(start -> out.start(start.plusNanos(firstNanos)));
    }

    /** Returns the clock of the signals that have this many samples in a record. */
    Timeline timeline(int samples) {
        double period = Nanos.SECOND / (samples / header.recordSeconds());
        return new Timeline(stretches.stream()
                .map(stretch -> new Timeline.Piece(stretch.record() * samples, stretch.nanos(), period))
                .toList());
    }

    private void annotations(byte[] bytes, long record, boolean keepsTime) {
        for (int from = 0, to = 0; from < bytes.length; from = ++to) {
            while (to < bytes.length && bytes[to] != 0) {
                to++;
            }
            if (to > from) {
                list(Text.decode(bytes, from, to), record, keepsTime && from == 0);
            }
        }
    }

    private void list(String list, long record, boolean keepsTime) {
        String[] parts = list.split(END_OF_TEXT, -1);
        int duration = parts[0].indexOf(DURATION);
        double onset = Decimals.parse(duration < 0 ? parts[0] : parts[0].substring(0, duration));
        if (!Limits.isTime(onset) || parts.length < 2) {
            out.lose("has an annotation that cannot be read in record " + (record + 1) + ". It is left out.");
            return;
        }
        if (keepsTime && parts[1].isEmpty() && header.recordSeconds() > 0) {
            startsAt(record, Nanos.of(onset));
        }
        for (int i = 1; i < parts.length; i++) {
            if (!parts[i].isEmpty() && !(header.own() && parts[i].equals(EdfWriter.SKIP))) {
                markers.add(Nanos.of(onset), parts[i]);
            }
        }
    }

    private void startsAt(long record, long nanos) {
        if (record == 0) {
            firstNanos = nanos;
        }
        long late = nanos - firstNanos - startOf(record);
        if (late > SLIP_NANOS && header.format().endsWith("D")) {
            stretches.add(new Stretch(record, nanos - firstNanos));
            Limits.check(file, "or more gaps", stretches.size(), Limits.HOLES);
        } else if (Math.abs(late) > Math.max(SLIP_NANOS, Nanos.of(header.recordSeconds() / 2))) {
            out.warn(
                    "has records whose start times overlap or contradict its header. They are read one after the other.");
        }
    }

    private long startOf(long record) {
        Stretch last = stretches.get(stretches.size() - 1);
        return last.nanos() + Nanos.of((record - last.record()) * header.recordSeconds());
    }

    private void codes(ByteBuffer status, long record, int samples) {
        Stretch last = stretches.get(stretches.size() - 1);
        for (int i = 0; i < samples; i++) {
            int code = status.getChar(3 * i) & triggerMask;
            alwaysHigh &= code;
            if (code != lastCode && code != 0 && lastCode >= 0) {
                long since = Nanos.ofSample((record - last.record()) * samples + i, samples / header.recordSeconds());
                markers.add(firstNanos + last.nanos() + since, Integer.toString(code));
            }
            lastCode = code;
        }
    }
}
