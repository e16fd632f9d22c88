package dev.headway.k8s;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.testing.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** How a program ended, and what it wrote. */
record Program(int exitCode, String out, String err) {

    static Program run(String name, List<String> args) {
        List<String> command = new ArrayList<>(List.of(Needs.program(name).toString()));
        command.addAll(args);
        try {
            Process process = new ProcessBuilder(command).start();
            var err = CompletableFuture.supplyAsync(
                    () -> String.join("\n", process.errorReader().lines().toList()), task -> new Thread(task).start());
            String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Program(process.onExit().join().exitValue(), out, err.join());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String succeeded() {
        assertThat(exitCode).as(err.isBlank() ? out : err).isZero();
        return out;
    }

    String refusal() {
        assertThat(exitCode).as("the exit code").isNotZero();
        return err;
    }
}
