package dev.headway.devices.source;

import dev.headway.study.settings.Settings;
import java.util.List;

/** Turns a trigger channel into markers: one at each change to a code other than zero. */
public final class TriggerLine {
    private double last;

    /** Takes the code of a chunk's next sample, and adds to {@code marks} if a marker starts there. */
    public void next(int sample, double code, List<Chunk.Mark> marks) {
        if (code != last && code != 0 && Double.isFinite(code)) {
            marks.add(new Chunk.Mark(sample, label(code)));
        }
        last = code;
    }

    /** Writes a code as a person would: {@code 2}, and {@code 0.1} also where that was sent as a float. */
    public static String label(double code) {
        boolean wasFloat = code != Math.rint(code) && (float) code == code;
        return Settings.plain(wasFloat ? Double.parseDouble(Float.toString((float) code)) : code);
    }
}
