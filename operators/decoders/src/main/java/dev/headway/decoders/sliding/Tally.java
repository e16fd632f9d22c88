package dev.headway.decoders.sliding;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.decoders.frontend.Run;
import dev.headway.decoders.response.Onset;
import dev.headway.decoders.result.Json;
import dev.headway.signal.stats.Descriptive;
import dev.headway.signal.stats.Estimate;
import dev.headway.signal.stats.PoissonRate;
import dev.headway.study.Nanos;
import dev.headway.study.settings.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Scores detections by event. A stimulus that the decoder abstained from is a miss. */
final class Tally {
    private final SlidingDecoder decoder;
    private final List<Run> runs;
    private final Timetable timetable;
    private final List<NavigableSet<Long>> detections = new ArrayList<>();
    private final double normalHours;

    Tally(SlidingDecoder decoder, List<Run> runs, Timetable timetable, double normalHours) {
        this.decoder = decoder;
        this.runs = runs;
        this.timetable = timetable;
        this.normalHours = normalHours;
        runs.forEach(run -> detections.add(new TreeSet<>()));
    }

    void add(int run, long decidedAtNanos) {
        detections.get(run).add(decidedAtNanos);
    }

    /** The first detection that answers a stimulus. */
    OptionalLong hit(Stimulus stimulus) {
        Range hit = decoder.stimuli().hit();
        Long first = detections.get(stimulus.run()).ceiling(stimulus.nanos() + Nanos.of(hit.from()));
        return first != null && first <= stimulus.nanos() + Nanos.of(hit.to())
                ? OptionalLong.of(first)
                : OptionalLong.empty();
    }

    double hitRate() {
        return share(judged(timetable.of(Stimulus.Role.POSITIVE)));
    }

    long falseAlarms() {
        return IntStream.range(0, runs.size())
                .mapToLong(r -> detections.get(r).stream()
                        .filter(nanos ->
                                !timetable.near(r, nanos, decoder.stimuli().grace()))
                        .count())
                .sum();
    }

    double falseAlarmsPerHour() {
        return falseAlarms() / normalHours;
    }

    /** The keys that {@code summary.json} and {@code results.json} share. */
    ObjectNode summary() {
        List<Stimulus> positives = judged(timetable.of(Stimulus.Role.POSITIVE));
        List<Stimulus> hits =
                positives.stream().filter(stimulus -> hit(stimulus).isPresent()).toList();
        ObjectNode summary = JsonNodeFactory.instance.objectNode();
        Json.put(summary, "hitRate", hitRate());
        Json.put(summary, "falseAlarmsPerHour", falseAlarmsPerHour());
        Estimate rate = normalHours > 0
                ? PoissonRate.of(falseAlarms(), normalHours)
                : new Estimate(Double.NaN, Double.NaN, Double.NaN);
        Json.put(summary, "falseAlarmsPerHourLow", rate.low());
        Json.put(summary, "falseAlarmsPerHourHigh", rate.high());
        Json.put(
                summary,
                "medianDelayMs",
                median(hits.stream()
                        .mapToDouble(
                                stimulus -> 1000 * Nanos.toSeconds(hit(stimulus).orElseThrow() - stimulus.nanos()))));
        Responses responses = decoder.responses();
        Json.put(summary, "medianLeadMs", lead(hits, responses.pedal(), (stimulus, seconds) -> 1000 * seconds));
        Json.put(
                summary,
                "medianLeadMetres",
                lead(
                        hits,
                        responses.pedal(),
                        (stimulus, seconds) -> seconds
                                * responses.metresPerSecond(
                                        runs.get(stimulus.run()), hit(stimulus).orElseThrow())));
        Json.put(summary, "medianLeadOverEmgMs", lead(hits, responses.emg(), (stimulus, seconds) -> 1000 * seconds));
        summary.put("trials", positives.size())
                .put("hits", hits.size())
                .put("falseAlarms", falseAlarms())
                .put("normalHours", normalHours)
                .put("detections", detections.stream().mapToInt(Set::size).sum());
        ObjectNode byMarker = summary.putObject("detectedByMarker");
        for (String name : decoder.stimuli().names()) {
            Json.put(
                    byMarker,
                    name,
                    share(judged(timetable.all().stream()
                            .filter(stimulus -> stimulus.name().equals(name))
                            .toList())));
        }
        return summary;
    }

    private double lead(List<Stimulus> hits, Optional<Onset> kind, ToDoubleBiFunction<Stimulus, Double> fromSeconds) {
        return kind.map(onset -> median(hits.stream()
                        .flatMapToDouble(stimulus -> decoder.responses().onset(onset, runs, stimulus).stream()
                                .mapToDouble(nanos -> fromSeconds.applyAsDouble(
                                        stimulus,
                                        Nanos.toSeconds(nanos - hit(stimulus).orElseThrow()))))))
                .orElse(Double.NaN);
    }

    /** Leaves out a stimulus whose run ended before the decoder's time was up. */
    private List<Stimulus> judged(List<Stimulus> stimuli) {
        long allowed = Nanos.of(decoder.stimuli().hit().to());
        return stimuli.stream()
                .filter(s -> hit(s).isPresent()
                        || s.nanos() + allowed <= runs.get(s.run()).toNanos())
                .toList();
    }

    private double share(List<Stimulus> stimuli) {
        return stimuli.stream().filter(stimulus -> hit(stimulus).isPresent()).count() / (double) stimuli.size();
    }

    private static double median(DoubleStream values) {
        double[] known = values.filter(Double::isFinite).toArray();
        return known.length == 0 ? Double.NaN : Descriptive.median(known);
    }
}
