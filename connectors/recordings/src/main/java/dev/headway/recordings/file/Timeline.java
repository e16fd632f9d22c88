package dev.headway.recordings.file;

import dev.headway.study.Nanos;
import java.util.ArrayList;
import java.util.List;

/** The time of each sample of a regular stream: straight pieces, with a jump wherever samples were lost. */
public final class Timeline {
    /** From sample {@code index} on, samples are {@code periodNanos} apart. */
    public record Piece(long index, long nanos, double periodNanos) {
        public long nanosAt(long sample) {
            return nanos + Math.round((sample - index) * periodNanos);
        }
    }

    private final List<Piece> pieces = new ArrayList<>();

    /** Takes pieces in order, the first from sample 0. One that would go back in time is delayed until it does not. */
    public Timeline(List<Piece> pieces) {
        long earliest = Long.MIN_VALUE;
        for (int i = 0; i < pieces.size(); i++) {
            Piece piece = pieces.get(i);
            Piece placed = new Piece(piece.index(), Math.max(earliest, piece.nanos()), piece.periodNanos());
            this.pieces.add(placed);
            if (i + 1 < pieces.size()) {
                earliest = placed.nanosAt(pieces.get(i + 1).index() - 1) + Math.round(piece.periodNanos() / 2);
            }
        }
    }

    /** A clock that ticks at exactly this rate from zero. */
    public static Timeline regular(double rateHz) {
        return new Timeline(List.of(new Piece(0, 0, Nanos.SECOND / rateHz)));
    }

    public long nanosAt(long sample) {
        return pieces.get(pieceOf(sample)).nanosAt(sample);
    }

    /** Returns the times of {@code count} samples, with time zero moved to {@code zeroNanos}. */
    public long[] times(long first, int count, long zeroNanos) {
        long[] nanos = new long[count];
        int at = pieceOf(first);
        for (int i = 0; i < count; i++) {
            while (at + 1 < pieces.size() && pieces.get(at + 1).index() <= first + i) {
                at++;
            }
            nanos[i] = pieces.get(at).nanosAt(first + i) - zeroNanos;
        }
        return nanos;
    }

    private int pieceOf(long sample) {
        int low = 0;
        int high = pieces.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (pieces.get(middle).index() <= sample) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
