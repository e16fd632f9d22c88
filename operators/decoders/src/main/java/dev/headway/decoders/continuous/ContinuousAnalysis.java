package dev.headway.decoders.continuous;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.decoders.chain.Cleaning;
import dev.headway.decoders.chain.Remarks;
import dev.headway.decoders.chain.SpatialMap;
import dev.headway.decoders.frontend.Run;
import dev.headway.decoders.result.Evaluation;
import dev.headway.decoders.result.Finding;
import dev.headway.decoders.result.Finding.Series;
import dev.headway.decoders.result.Json;
import dev.headway.decoders.spatial.Denoising;
import dev.headway.signal.regression.Validation;
import dev.headway.signal.stats.Descriptive;
import dev.headway.signal.stats.SerialCorrelation;
import dev.headway.study.model.Parameters;
import dev.headway.study.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One driver's cross-validated results at every lead, with the controls of Di Liberto and colleagues (2021). */
final class ContinuousAnalysis {
    private static final int SHUFFLES = 100;
    private static final long SHUFFLE_SEED = 1;
    private static final double EXCERPT_SECONDS = 60;

    private final ContinuousDecoder decoder;
    private final Controls controls;
    private final Driver driver;
    private final Remarks remarks = new Remarks();
    private final List<Finding> findings = new ArrayList<>();
    private final Rows rows;
    private final double[] leads;
    private final double[] pastTarget;
    private final double[] references;

    /** The rows at which the references are there too, so that a lost IMU costs the main result nothing. */
    private final Rows referenceRows;

    ContinuousAnalysis(ContinuousDecoder decoder, List<Run> runs) {
        this.decoder = decoder;
        controls = decoder.controls();
        driver = new Driver(decoder, runs);
        rows = decoder.checked(rowsForLeads(), remarks);
        leads = rows.leads();
        referenceRows = driver.rows(controls.references(), leads);
        pastTarget = Scores.pastTarget(rows, decoder.plan());
        references = Scores.references(referenceRows, controls.references(), decoder.plan());
    }

    /** A long lead needs a wide margin around each fold, which a short recording cannot spare. */
    private Rows rowsForLeads() {
        double[] kept = decoder.leads();
        Rows found = driver.rows(List.of(), kept);
        while (!decoder.plan().suits(found) && kept.length > decoder.ahead().length) {
            double longest =
                    DoubleStream.of(kept).skip(decoder.ahead().length).max().orElseThrow();
            kept = DoubleStream.of(kept).filter(lead -> lead != longest).toArray();
            found = driver.rows(List.of(), kept);
            remarks.note("The recording is too short for a lead of " + Settings.plain(longest) + " s.");
        }
        return found;
    }

    Evaluation evaluate() {
        Cleaning cleaning = decoder.inputs().cleaning();
        Cleaning undenoised = controls.undenoised();
        Validation validation = new Regression(rows, driver.sources(rows, cleaning), decoder.plan()).validate();
        double[] before =
                Scores.byLead(rows, undenoised == null ? List.of() : driver.sources(rows, undenoised), decoder.plan());
        double[] shuffled = IntStream.range(0, leads.length)
                .mapToDouble(k -> Descriptive.quantile(validation.shuffledMeanR(k, SHUFFLES, SHUFFLE_SEED), 0.95))
                .toArray();
        ObjectNode summary = summary(validation, before, shuffled);
        addLeads(Scores.byLead(validation), before, shuffled);
        addExcerpt(validation);
        if (cleaning != null) {
            SpatialMap map = driver.map(cleaning, rows, remarks);
            addRemoved(cleaning.scalp().namesOf(map), summary);
            addReferenceTypes(cleaning);
            addReversed(cleaning);
            addBands(cleaning);
            if (controls.has(Controls.Part.FORWARD)) {
                SpatialMap raw = undenoised == null ? null : driver.map(undenoised, rows.trainingSet(rows.all()));
                findings.addAll(new ForwardModel(decoder, cleaning.scalp(), rows).findings(map, raw));
            }
        }
        return new Evaluation(summary, findings, List.of(), remarks.notes());
    }

    private ObjectNode summary(Validation validation, double[] before, double[] shuffled) {
        ObjectNode summary = JsonNodeFactory.instance.objectNode();
        ArrayNode ahead = summary.putArray("ahead");
        for (int k = 0; k < leads.length; k++) {
            SerialCorrelation correlation = Scores.of(validation, k);
            ObjectNode entry = ahead.addObject().put("seconds", leads[k]);
            Json.put(entry, "r", correlation.r());
            Json.put(entry, "p", correlation.p());
            Json.put(entry, "undenoisedR", before[k]);
            Json.put(entry, Scores.PAST_TARGET, pastTarget[k]);
            Json.put(entry, Scores.REFERENCES, references[k]);
            Json.put(entry, "shuffledR95", shuffled[k]);
        }
        return summary.put("target", decoder.target().label())
                .put("usableSeconds", rows.seconds(0))
                .put("folds", decoder.plan().folds());
    }

    private void addLeads(double[] r, double[] before, double[] shuffled) {
        Map<String, double[]> lines = new LinkedHashMap<>();
        String name =
                decoder.inputs().cleaning() != null && decoder.inputs().others().isEmpty() ? "EEG" : "Inputs";
        lines.put(controls.undenoised() == null ? name : name + " after CCA", r);
        lines.put(name + " before CCA", before);
        addCurves(
                "r-by-lead",
                "Decoding against lead",
                "Pearson's r between the held-out estimate and '"
                        + decoder.target().label()
                        + "' so many seconds later, averaged over folds. What CCA takes away is shared with the body's"
                        + " movement. The shuffled line pairs each fold's estimates with another fold's target.",
                lines,
                List.of(Series.control("Shuffled folds, 95th percentile", inOrderOfLead(shuffled))));
    }

    private void addExcerpt(Validation validation) {
        Validation.Fold fold = validation.folds().get(validation.folds().size() / 2);
        int count = (int) Math.min(fold.spans().get(0).length(), EXCERPT_SECONDS * rows.rateHz());
        Target target = decoder.target();
        findings.add(new Finding.Curves(
                "excerpt",
                "Estimated and recorded " + target.label(),
                "The start of the middle fold. Each estimate is drawn at the time that it is for, "
                        + Settings.plain(leads[0]) + " s after it was made.",
                new Finding.Axis(
                        "Time (s)",
                        IntStream.range(0, count)
                                .mapToDouble(t -> t / rows.rateHz())
                                .toArray()),
                target.label() + (target.unit().isEmpty() ? "" : " (" + target.unit() + ")"),
                List.of(
                        Series.of("Estimated", Arrays.copyOf(fold.predicted()[0], count)),
                        Series.control("Recorded", Arrays.copyOf(fold.actual()[0], count))),
                Double.NaN,
                List.of()));
    }

    private void addRemoved(List<String> electrodes, ObjectNode summary) {
        Parameters record = remarks.kept().part(Denoising.RECORD);
        if (record.has("correlations")) {
            ArrayNode removed = summary.putArray("removedCorrelations");
            DoubleStream.of(record.has("removed") ? record.vector("removed") : new double[0])
                    .forEach(removed::add);
        }
        // A later step may keep fewer electrodes than CCA saw.
        if (record.has("patterns") && record.matrix("patterns")[0].length == electrodes.size()) {
            double[] variance = new double[electrodes.size()];
            for (double[] pattern : record.matrix("patterns")) {
                Arrays.setAll(variance, c -> variance[c] + pattern[c] * pattern[c]);
            }
            double most = DoubleStream.of(variance).max().orElseThrow();
            findings.add(new Finding.Scalp(
                    "removed",
                    "What CCA removed",
                    "The size of the removed components at each electrode, as a share of the largest.",
                    "share",
                    electrodes,
                    List.of("Removed"),
                    new double[][] {
                        DoubleStream.of(variance).map(v -> Math.sqrt(v / most)).toArray()
                    }));
        }
    }

    private void addReferenceTypes(Cleaning cleaning) {
        Cleaning undenoised = controls.undenoised();
        if (undenoised == null || controls.byReference().isEmpty()) {
            return;
        }
        Map<String, double[]> lines = new LinkedHashMap<>();
        lines.put("Nothing removed", control(rows, driver.sources(rows, undenoised)));
        controls.byReference()
                .forEach((kind, steps) -> lines.put(kind + " removed", control(rows, driver.sources(rows, steps))));
        lines.put("All removed", control(rows, driver.sources(rows, cleaning)));
        addCurves(
                "reference-types",
                "Removing one kind of reference at a time",
                "CCA against one kind alone. The lower a line, the more of the raw result that kind of movement carried.",
                lines,
                List.of());
    }

    private void addReversed(Cleaning cleaning) {
        if (!controls.has(Controls.Part.REVERSED) || controls.references().isEmpty()) {
            return;
        }
        Source eeg = driver.eeg(
                referenceRows,
                Objects.requireNonNullElse(controls.undenoised(), cleaning),
                cleaning.scalp().lane());
        Source body = Source.standardised(referenceRows.read(controls.references()));
        Map<String, double[]> lines = new LinkedHashMap<>();
        lines.put("References and EEG", control(referenceRows, List.of(eeg, body)));
        lines.put("References and reversed EEG", control(referenceRows, List.of(eeg.reversed(), body)));
        addCurves(
                "reversed-eeg",
                "What the EEG adds to the references",
                "EMG, IMU and EOG together with the EEG, first intact and then reversed in time. The distance between"
                        + " the two lines is what only the EEG knows.",
                lines,
                List.of());
    }

    private void addBands(Cleaning cleaning) {
        if (controls.bands().isEmpty()) {
            return;
        }
        Rows bandRows = driver.rows(List.copyOf(controls.bands().values()), leads);
        Map<String, double[]> lines = new LinkedHashMap<>();
        controls.bands()
                .forEach((name, lane) ->
                        lines.put(name, control(bandRows, List.of(driver.eeg(bandRows, cleaning, lane)))));
        addCurves(
                "bands",
                "Decoding by frequency band",
                "The EEG of each band alone, after the same spatial steps, and read at the same lags.",
                lines,
                List.of());
    }

    /** Controls always narrow their inputs: each would otherwise take as long as the main result. */
    private double[] control(Rows usable, List<Source> sources) {
        return Scores.byLead(usable, sources, decoder.plan().narrow());
    }

    /** Adds lines over the leads, and beside them the two that use no EEG. A line that could not be measured is left out. */
    private void addCurves(String id, String title, String caption, Map<String, double[]> lines, List<Series> further) {
        List<Series> series = new ArrayList<>();
        lines.forEach((name, r) -> series.add(Series.of(name, inOrderOfLead(r))));
        series.add(Series.control("Past " + decoder.target().label() + " alone", inOrderOfLead(pastTarget)));
        series.add(Series.control("References alone", inOrderOfLead(references)));
        series.addAll(further);
        series.removeIf(line -> Double.isNaN(line.y()[0]));
        findings.add(new Finding.Curves(
                id, title, caption, new Finding.Axis("Lead (s)", inOrderOfLead(leads)), "r", series, 0, List.of()));
    }

    private double[] inOrderOfLead(double[] values) {
        return IntStream.range(0, leads.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> leads[k]))
                .mapToDouble(k -> values[k])
                .toArray();
    }
}
