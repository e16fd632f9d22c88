package dev.headway.cli.terminal;

import java.io.PrintWriter;

/**
 * A command's surroundings, which tests replace.
 *
 * @param out results
 * @param err progress, warnings and errors
 * @param interactive whether a person watches {@code err}, so that a line can be redrawn
 */
public record Terminal(PrintWriter out, PrintWriter err, boolean interactive, Stop stop) {}
