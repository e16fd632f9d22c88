package dev.headway.dashboard.state;

import dev.headway.schemas.avro.ActiveModel;
import dev.headway.schemas.avro.ModelRecord;
import dev.headway.schemas.avro.ScoreRecord;
import dev.headway.schemas.avro.TrainingOutcome;
import dev.headway.schemas.avro.TrainingRequest;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A driver's models, newest first for each decoder, and how each decoder's latest training ended. */
public record DriverModels(List<Model> models, List<TrainingOutcome> outcomes) {
    static final DriverModels NONE = new DriverModels(List.of(), List.of());

    /** A model's description. */
    public record Model(
            String id,
            String decoder,
            long createdMillis,
            String metric,
            double score,
            double p,
            boolean aboveChance,
            List<String> notes,
            boolean simulated,
            boolean active,
            boolean canRollBack) {}

    public static DriverModels of(
            List<ModelRecord> records, List<ActiveModel> pointers, List<TrainingOutcome> outcomes) {
        List<Model> models = records.stream()
                .map(record -> model(record, pointers))
                .sorted(Comparator.comparing(Model::decoder).thenComparing(model -> -model.createdMillis()))
                .toList();
        return new DriverModels(models, outcomes);
    }

    private static Model model(ModelRecord record, List<ActiveModel> pointers) {
        Optional<ActiveModel> pointer = pointers.stream()
                .filter(p -> p.getDecoderName().equals(record.getDecoderName())
                        && record.getId().equals(p.getModel()))
                .findFirst();
        ScoreRecord score = record.getScore();
        return new Model(
                record.getId(),
                record.getDecoderName(),
                record.getCreatedMicros() / 1000,
                score.getMetric(),
                score.getValue(),
                score.getP(),
                score.getAboveChance(),
                record.getNotes(),
                record.getSimulated(),
                pointer.isPresent(),
                pointer.map(ActiveModel::getPrevious).isPresent());
    }

    /** Returns the outcomes of one request. */
    List<TrainingOutcome> outcomesOf(TrainingRequest request) {
        return outcomes.stream()
                .filter(outcome -> outcome.getRequest().equals(request.getId()))
                .toList();
    }
}
