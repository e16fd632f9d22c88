package dev.headway.recordings.file;

import dev.headway.study.session.Entry;
import java.util.ArrayList;
import java.util.List;

/** Collects a file's markers, up to the limits. */
public final class MarkerList {
    private final Object file;
    private final List<Entry.Marker> markers = new ArrayList<>();
    private long characters;

    public MarkerList(Object file) {
        this.file = file;
    }

    public void add(long nanos, String label) {
        characters += label.length();
        Limits.check(file, "or more markers", markers.size() + 1L, Limits.MARKERS);
        Limits.check(file, "or more characters of marker text", characters, Limits.MARKER_CHARACTERS);
        markers.add(new Entry.Marker(nanos, label));
    }

    /** Whether less than a quarter of either limit is used. */
    public boolean hasRoom() {
        return markers.size() < Limits.MARKERS / 4 && characters < Limits.MARKER_CHARACTERS / 4;
    }

    /** Returns the markers in the order in which they were added, with time zero moved to {@code zeroNanos}. */
    public List<Entry.Marker> from(long zeroNanos) {
        return markers.stream()
                .map(marker -> zeroNanos == 0 ? marker : new Entry.Marker(marker.nanos() - zeroNanos, marker.label()))
                .toList();
    }
}
