package dev.headway.cli.rig;

import dev.headway.cli.terminal.Terminal;
import dev.headway.publisher.Calibrations;
import dev.headway.publisher.Publisher;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.ModelCatalog;
import dev.headway.schemas.avro.ModelRecord;
import dev.headway.schemas.avro.TrainingOutcome;
import dev.headway.schemas.avro.TrainingRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Shows what came of a calibration. */
final class Scores {
    private static final Duration LONGEST_TRAINING = Duration.ofMinutes(15);
    /** With no word from the decode job, the train job is probably not running either. */
    private static final Duration LONGEST_WITHOUT_JOBS = Duration.ofSeconds(10);

    private Scores() {}

    /** Waits for the models that closing the session asked for, if it asked for any. */
    static void await(KafkaConnection kafka, Publisher session, Terminal terminal) {
        TrainingRequest request = session.trainingRequest().orElse(null);
        if (request == null || request.getDecoders().isEmpty()) {
            return;
        }
        int runs = request.getRuns().size();
        terminal.err()
                .printf(
                        Locale.ROOT,
                        "Training on %d %s. Ctrl-C stops the wait, not the training.%n",
                        runs,
                        runs == 1 ? "run" : "runs");
        Instant deadline = Instant.now().plus(session.progress().isPresent() ? LONGEST_TRAINING : LONGEST_WITHOUT_JOBS);
        boolean stoppedBefore = terminal.stop().requested();
        try (ModelCatalog catalog = new ModelCatalog(kafka)) {
            List<TrainingOutcome> outcomes = Calibrations.await(
                    catalog,
                    request,
                    () -> Instant.now().isAfter(deadline) || terminal.stop().requested() != stoppedBefore);
            List<ModelRecord> models = catalog.list(request.getStudy(), request.getDriver());
            outcomes.forEach(outcome -> terminal.out().println(describe(outcome, models)));
            if (outcomes.size() < request.getDecoders().size()) {
                terminal.err()
                        .println("Not every model has come yet. 'headway models list' shows them when they have.");
            }
        }
    }

    private static String describe(TrainingOutcome outcome, List<ModelRecord> models) {
        return models.stream()
                .filter(model -> model.getDecoderName().equals(outcome.getDecoderName())
                        && model.getId().equals(outcome.getModel()))
                .findFirst()
                .map(Scores::describe)
                .orElseGet(() ->
                        "Decoder '%s' has no new model. %s".formatted(outcome.getDecoderName(), outcome.getFailure()));
    }

    private static String describe(ModelRecord model) {
        var score = model.getScore();
        return String.format(
                Locale.ROOT,
                "Decoder '%s': model %s, cross-validated %s %.3f, p = %.3f, %s%s.%s",
                model.getDecoderName(),
                model.getId(),
                score.getMetric(),
                score.getValue(),
                score.getP(),
                score.getAboveChance() ? "above chance" : "NOT above chance",
                model.getSimulated() ? ", on simulated signals" : "",
                model.getNotes().stream()
                        .map(note -> System.lineSeparator() + "  " + note)
                        .collect(Collectors.joining()));
    }
}
