package dev.headway.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.headway.cli.Cli;
import dev.headway.cli.SharedStack;
import dev.headway.cli.embedded.LocalStack;
import dev.headway.devices.lsl.Liblsl;
import dev.headway.study.BadInputException;
import dev.headway.testing.Needs;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedStack.class)
class LoopCommandTest {
    @Test
    void theLoopClosesFromLslToUdp(LocalStack stack) throws IOException {
        try {
            Liblsl.loadIsolated();
        } catch (BadInputException e) {
            Needs.that(false, e.getMessage());
        }

        Cli.Result run = Cli.run(
                        "bench",
                        "loop",
                        "--kafka",
                        stack.address(),
                        "--cap",
                        19,
                        "--seconds",
                        3,
                        "--warm-up",
                        0,
                        "--json")
                .succeeded();

        JsonNode result = new ObjectMapper().readTree(run.out());
        assertThat(result.path("triggers").asInt()).isEqualTo(31);
        assertThat(result.path("events").asInt()).isEqualTo(31);

        assertThat(result.path("decisions").asInt()).isBetween(1, 31);
        assertThat(result.at("/fromPushMs/p50").asDouble())
                .isPositive()
                .isLessThanOrEqualTo(result.at("/fromSampleMs/p50").asDouble());
    }
}
