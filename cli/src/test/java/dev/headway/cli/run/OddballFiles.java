package dev.headway.cli.run;

import dev.headway.recordings.xdf.XdfWriter;
import dev.headway.study.Study;
import dev.headway.study.source.MemoryRecording;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Short simulated oddball recordings, with a response far larger than a real one, and their study file. */
public record OddballFiles(Path folder, String studyName) {
    private static final int RATE_HZ = 100;

    public Path studyFile() throws IOException {
        return Files.writeString(folder.resolve("study.yaml"), """
                study: %s
                markers: {target: [2], nontarget: [1]}
                decoders:
                  p300: {preset: erp, positive: target, negative: nontarget}
                """.formatted(studyName));
    }

    public Study study() throws IOException {
        return Study.read(studyFile());
    }

    /** Writes a run in which the markers stop after {@code markedSeconds}. */
    public Path write(String name, int seconds, int markedSeconds, double responseMicrovolts) {
        Path file = folder.resolve(name + ".xdf");
        XdfWriter.write(recording(name, seconds, markedSeconds, responseMicrovolts), file);
        return file;
    }

    public Path write(String name, int seconds) {
        return write(name, seconds, seconds, 6);
    }

    public static Recording recording(String name, int seconds, int markedSeconds, double responseMicrovolts) {
        Random random = new Random(name.hashCode());
        double[][] eeg = new double[seconds * RATE_HZ][];
        Arrays.setAll(eeg, i -> random.doubles(3, -10, 10).toArray());
        MemoryRecording recording = new MemoryRecording(name);
        for (int sample = RATE_HZ; sample < (markedSeconds - 1) * RATE_HZ; sample += RATE_HZ / 4) {
            boolean target = random.nextInt(3) == 0;
            recording.mark(sample / (double) RATE_HZ, target ? "2" : "1");
            for (int i = 25; target && i < 45; i++) {
                eeg[sample + i][1] += responseMicrovolts;
            }
        }
        List<SourceChannel> cap = Stream.of("Fz", "Cz", "Pz")
                .map(label -> new SourceChannel(label, "uV"))
                .toList();
        return recording.add(new SourceStream("cap", RATE_HZ, cap), eeg);
    }
}
