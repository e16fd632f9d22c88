package dev.headway.recordings.file;

import dev.headway.study.source.Cursor;
import dev.headway.study.source.Samples;
import dev.headway.study.source.Voltage;
import org.jspecify.annotations.Nullable;

/** Turns the rows that a writer filled with missing values back into gaps. */
public final class Unfilled {
    private Unfilled() {}

    /** Leaves a stream without voltages alone, since lost gaze is missing but is no gap. */
    public static Track of(Track track) {
        boolean voltages = track.stream().channels().stream()
                .anyMatch(channel -> channel.unit().equals(Voltage.MICROVOLTS));
        return voltages
                ? new Track(
                        track.stream(),
                        track.declaredRateHz(),
                        track.endNanos(),
                        origins -> cursor(track.source().open(origins)))
                : track;
    }

    private static Cursor<Samples> cursor(Cursor<Samples> source) {
        return new Cursor<>() {
            @Override
            public @Nullable Samples next() {
                for (Samples samples = source.next(); samples != null; samples = source.next()) {
                    int kept = compact(samples);
                    if (kept > 0) {
                        return samples.slice(0, kept);
                    }
                }
                return null;
            }

            @Override
            public void close() {
                source.close();
            }
        };
    }

    private static int compact(Samples samples) {
        int channels = samples.channels();
        int kept = 0;
        for (int i = 0; i < samples.count(); i++) {
            int c = 0;
            while (c < channels && Float.isNaN(samples.values()[i * channels + c])) {
                c++;
            }
            if (c < channels) {
                System.arraycopy(samples.values(), i * channels, samples.values(), kept * channels, channels);
                samples.nanos()[kept++] = samples.nanos()[i];
            }
        }
        return kept;
    }
}
