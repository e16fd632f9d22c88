package dev.headway.signal.regression;

/** The samples {@code [from, to)} of stretch number {@code stretch}. */
public record Span(int stretch, int from, int to) {

    /** Returns the number of samples. */
    public int length() {
        return to - from;
    }
}
