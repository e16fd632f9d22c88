package dev.headway.dashboard.state;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** The latest items of a sequence. Each reader keeps its own place, so a slow one costs the writer nothing. Thread-safe. */
public final class Ring<T> {
    /**
     * What a reader had not seen.
     *
     * @param next the place to read on from
     * @param missed how many items had been dropped before the reader came to them
     */
    public record Slice<T>(List<T> items, long next, long missed) {}

    private final int capacity;
    private final ArrayDeque<T> items = new ArrayDeque<>();
    private long end;

    public Ring(int capacity) {
        this.capacity = capacity;
    }

    public synchronized void add(T item) {
        if (items.size() == capacity) {
            items.removeFirst();
        }
        items.addLast(item);
        end++;
    }

    public synchronized long end() {
        return end;
    }

    /** Returns the items from a place on, oldest first. */
    public synchronized Slice<T> from(long place) {
        List<T> found = new ArrayList<>();
        Iterator<T> newestFirst = items.descendingIterator();
        while (newestFirst.hasNext() && found.size() < end - place) {
            found.add(newestFirst.next());
        }
        Collections.reverse(found);
        return new Slice<>(found, end, Math.max(0, end - place - found.size()));
    }
}
