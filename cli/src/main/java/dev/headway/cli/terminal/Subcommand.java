package dev.headway.cli.terminal;

import dev.headway.study.BadInputException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParseResult;

/**
 * One command. It ends with exit code 0 by returning, with 2 by throwing {@link BadInputException}, and with 1 by
 * throwing anything else; {@link CommandFailure} is for a failure that can be explained.
 */
public abstract class Subcommand implements Callable<Integer> {
    private @Nullable Terminal terminal;

    /** Runs the command that was parsed, or prints the help that was asked for. */
    public static int execute(ParseResult parsed, Terminal terminal) {
        for (CommandLine line : parsed.asCommandLineList()) {
            if (line.getCommandSpec().userObject() instanceof Subcommand command) {
                command.terminal = terminal;
            }
        }
        return new CommandLine.RunLast().execute(parsed);
    }

    protected abstract void run() throws Exception;

    @Override
    public final Integer call() throws Exception {
        run();
        return 0;
    }

    protected final Terminal terminal() {
        return Objects.requireNonNull(terminal);
    }

    /** Standard output, for results. */
    protected final PrintWriter out() {
        return terminal().out();
    }

    /** Standard error, for progress and warnings. */
    protected final PrintWriter err() {
        return terminal().err();
    }

    /** From this call on, Ctrl-C asks the command to finish instead of ending the process. */
    protected final Stop stop() {
        return terminal().stop().listen();
    }

    protected final Progress progress(String task, long total) {
        return new Progress(terminal(), task, total);
    }
}
