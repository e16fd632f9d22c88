package dev.headway.analysis;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.headway.decoders.Analyst;
import dev.headway.decoders.result.Evaluation;
import dev.headway.decoders.result.Finding;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * All that the analysis of one driver found.
 *
 * @param faults why a file or a decoder gave no result, or less than a whole one
 * @param notes what was assumed or repaired in reading
 * @param outcomes in the mode that was asked for
 * @param otherOutcomes in the other mode, without the further analyses; empty if it was not run
 */
public record DriverResult(
        String driver,
        List<Input> inputs,
        boolean simulated,
        List<String> faults,
        List<String> notes,
        List<Analyst.Outcome> outcomes,
        List<Analyst.Outcome> otherOutcomes) {

    private static final ObjectMapper JSON = new ObjectMapper().addMixIn(Finding.class, Tagged.class);

    /** A file that was read. */
    public record Input(String file, long bytes, String sha256) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
    private interface Tagged {}

    static {
        JSON.registerSubtypes(Finding.class.getPermittedSubclasses());
    }

    public Optional<Evaluation> evaluation(String decoder) {
        return find(outcomes, decoder);
    }

    public Optional<Evaluation> otherEvaluation(String decoder) {
        return find(otherOutcomes, decoder);
    }

    /** Saves the result for a rerun. The file appears whole or not at all. */
    public void save(Path file) throws IOException {
        OutputFile.write(file, out -> JSON.writeValue(out, this));
    }

    /** Reads what {@link #save} wrote, or nothing if that file is missing or damaged. */
    public static Optional<DriverResult> load(Path file) {
        try (BufferedReader in = Files.newBufferedReader(file)) {
            return Optional.ofNullable(JSON.readValue(in, DriverResult.class));
        } catch (IOException unusable) {
            return Optional.empty();
        }
    }

    private static Optional<Evaluation> find(List<Analyst.Outcome> among, String decoder) {
        return among.stream()
                .filter(outcome -> outcome.decoder().equals(decoder))
                .findFirst()
                .map(Analyst.Outcome::evaluation);
    }
}
