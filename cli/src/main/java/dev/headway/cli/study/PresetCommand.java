package dev.headway.cli.study;

import dev.headway.cli.terminal.Subcommand;
import dev.headway.study.Presets;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Prints a built-in decoder recipe. */
@Command(name = "preset", description = "Print a decoder preset as YAML, or list the presets.")
public final class PresetCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The preset. Without it, the names are listed.")
    private @Nullable String name;

    @Override
    protected void run() {
        if (name == null) {
            Presets.names().forEach(out()::println);
        } else {
            out().print(Presets.text(name));
        }
    }
}
