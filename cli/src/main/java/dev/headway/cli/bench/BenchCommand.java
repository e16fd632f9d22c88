package dev.headway.cli.bench;

import dev.headway.cli.terminal.Subcommand;
import dev.headway.study.BadInputException;
import picocli.CommandLine.Command;

/** The parent of the benchmarks. */
@Command(
        name = "bench",
        description = "Measure Headway on this machine.",
        synopsisSubcommandLabel = "BENCHMARK",
        subcommands = {
            LiveCommand.class,
            TrainCommand.class,
            FleetCommand.class,
            ReplaySpeedCommand.class,
            LoopCommand.class
        })
public final class BenchCommand extends Subcommand {
    @Override
    protected void run() {
        throw new BadInputException("Name a benchmark. 'headway bench --help' lists them.");
    }
}
