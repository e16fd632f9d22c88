package dev.headway.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardCommandTest {
    @Test
    void offLoopbackItRefusesToStartWithoutAToken() {
        assertThat(Cli.run("dashboard", "--host", "0.0.0.0").refusal()).contains("needs a token", "--token-file");
    }

    @Test
    void aTokenFileThatIsMissingOrEmptyIsRefused(@TempDir Path folder) throws IOException {
        Path token = folder.resolve("token");
        assertThat(Cli.run("dashboard", "--token-file", token).refusal()).contains("cannot be read");

        Files.writeString(token, "\n");
        assertThat(Cli.run("dashboard", "--token-file", token).refusal()).contains("16 or more");
    }
}
