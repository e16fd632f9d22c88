package dev.headway.recordings.table;

import java.util.function.Supplier;
import java.util.stream.Stream;

/** Counts the lines that have one kind of fault, and remembers the first. */
public final class Tally {
    private final String sentence;
    private long count;
    private long firstLine;
    private String example = "";

    /** Takes a format for the count of rows, the first one's line and an example from it */
    public Tally(String sentence) {
        this.sentence = sentence;
    }

    public void add(long line, Supplier<String> example) {
        if (count++ == 0) {
            firstLine = line;
            this.example = example.get();
        }
    }

    public Stream<String> report() {
        return count == 0 ? Stream.empty() : Stream.of(sentence.formatted(count, firstLine, example));
    }
}
