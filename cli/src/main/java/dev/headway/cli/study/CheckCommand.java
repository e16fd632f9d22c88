package dev.headway.cli.study;

import dev.headway.cli.terminal.Subcommand;
import dev.headway.study.Mode;
import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.settings.Faults;
import dev.headway.study.source.Recording;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A dry run. */
@Command(name = "check", description = "List every fault of a study file, alone or against recordings.")
public final class CheckCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STUDY", description = "The study file.")
    private Path studyFile = Path.of("");

    @Parameters(index = "1..*", paramLabel = "FILE", description = "Recordings, or folders of them.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--driver", paramLabel = "ID", description = "The driver of all files, which are then their runs.")
    private @Nullable String driver;

    @Override
    protected void run() {
        CheckedStudy checked = CheckedStudy.read(studyFile, files, driver, Mode.LIVE, new Faults());
        Study study = checked.study();
        out().println("Study " + study.name() + " has no faults" + (files.isEmpty() ? " of its own." : "."));
        study.decoders().forEach(recipe -> out().println("decoder " + recipe.name() + ": preset " + recipe.preset()));
        checked.drivers()
                .forEach((name, runs) -> out().println(String.format(
                        Locale.ROOT,
                        "driver %s: %d %s, %.1f minutes",
                        name,
                        runs.size(),
                        runs.size() == 1 ? "run" : "runs",
                        Nanos.toSeconds(runs.stream()
                                        .mapToLong(Recording::durationNanos)
                                        .sum())
                                / 60)));
        checked.notes().forEach(note -> out().println("note: " + note));
        if (files.isEmpty()) {
            out().println("Add recordings to check its channels and markers too.");
        }
    }
}
