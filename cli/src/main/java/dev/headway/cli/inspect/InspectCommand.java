package dev.headway.cli.inspect;

import dev.headway.cli.terminal.Subcommand;
import dev.headway.recordings.Recordings;
import dev.headway.recordings.file.FileRecording;
import dev.headway.study.Study;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows what a recording holds. */
@Command(name = "inspect", description = "Show what a recording holds: streams, channels, gaps and markers.")
public final class InspectCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", description = "A recording in any format that Headway reads.")
    private Path file = Path.of("");

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Option(
            names = "--study",
            paramLabel = "STUDY",
            description =
                    "Read the file as this study does: by its rules for tables, and aligned with the other files of its run.")
    private @Nullable Path study;

    @Override
    protected void run() {
        FileRecording recording = study == null ? Recordings.open(file) : Recordings.open(file, Study.read(study));
        if (json) {
            out().println(InspectionJson.of(recording).toPrettyString());
        } else {
            InspectionText.print(recording, out());
        }
        recording.warnings().forEach(warning -> err().println("Note: " + warning));
    }
}
