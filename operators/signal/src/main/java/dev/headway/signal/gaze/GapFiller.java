package dev.headway.signal.gaze;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Fills short losses of one eye by Steffen's (1990) monotone cubic, given two good samples on either side. */
final class GapFiller {
    private static final int EDGE = 2;

    private final int maxGap;
    private final double maxJumpPixels;
    /** The last samples passed on, while they are good ones. */
    private final List<Sample> before = new ArrayList<>();
    /** A loss that may yet be filled, with what has followed it. A lone good sample does not end a loss. */
    private final List<Sample> pending = new ArrayList<>();

    GapFiller(int maxGap, double maxJumpPixels) {
        this.maxGap = maxGap;
        this.maxJumpPixels = maxJumpPixels;
    }

    void step(Sample sample, Consumer<Sample> next) {
        pending.add(sample);
        int size = pending.size();
        if (pending.get(0).measured() || before.size() < EDGE) {
            flush(next);
        } else if (sample.measured() && pending.get(size - 2).measured()) {
            fill(size - EDGE);
            flush(next);
        } else if (size >= maxGap + EDGE) {
            flush(next);
        }
    }

    void finish(Consumer<Sample> next) {
        flush(next);
        before.clear();
    }

    private void flush(Consumer<Sample> next) {
        for (Sample sample : pending) {
            if (sample.measured()) {
                before.add(sample);
            } else {
                before.clear();
            }
            if (before.size() > EDGE) {
                before.remove(0);
            }
            next.accept(sample);
        }
        pending.clear();
    }

    private void fill(int gap) {
        Sample a = before.get(0);
        Sample b = before.get(1);
        Sample c = pending.get(gap);
        Sample d = pending.get(gap + 1);
        if (b.distanceTo(c) > maxJumpPixels) {
            return;
        }
        for (int i = 0; i < gap; i++) {
            if (!pending.get(i).measured()) {
                double x = steffen(a.x(), b.x(), c.x(), d.x(), gap + 1, i + 1);
                double y = steffen(a.y(), b.y(), c.y(), d.y(), gap + 1, i + 1);
                pending.set(i, new Sample(pending.get(i).nanos(), x, y, false, Double.NaN));
            }
        }
    }

    /** Interpolates at t between b at 0 and c at h; a lies at -1 and d at h + 1. */
    private static double steffen(double a, double b, double c, double d, double h, double t) {
        double secant = (c - b) / h;
        double atB = slope(b - a, secant, h);
        double atC = slope(d - c, secant, h);
        double u = t / h;
        return b + t * (atB + u * (3 * secant - 2 * atB - atC + u * (atB + atC - 2 * secant)));
    }

    private static double slope(double outer, double secant, double h) {
        double parabola = (outer * h + secant) / (h + 1);
        double limit = Math.min(Math.min(Math.abs(outer), Math.abs(secant)), Math.abs(parabola) / 2);
        return (Math.signum(outer) + Math.signum(secant)) * limit;
    }

    void writeState(DataOutput out) throws IOException {
        DetectorState.write(before, out);
        DetectorState.write(pending, out);
    }

    void readState(DataInput in) throws IOException {
        DetectorState.read(before, in);
        DetectorState.read(pending, in);
    }
}
