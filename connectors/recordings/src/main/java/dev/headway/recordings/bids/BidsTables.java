package dev.headway.recordings.bids;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headway.recordings.file.FileNames;
import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.file.Limits;
import dev.headway.recordings.table.Column;
import dev.headway.recordings.table.Table;
import dev.headway.recordings.table.TablePlan;
import dev.headway.recordings.table.TimeColumn;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import dev.headway.study.source.ChannelTypes;
import dev.headway.study.source.Modality;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the motion and physio tables of BIDS, whose column titles and rates are in their sidecars. */
final class BidsTables {
    private static final String RATE = "SamplingFrequency";

    private BidsTables() {}

    static FileRecording motion(Path file, Sidecars sidecars) {
        List<Map<String, String>> channels =
                Table.records(sidecars.table("channels").orElseThrow(() -> lacks(file, "a channels.tsv")));
        Table table = Table.untitled(
                file, channels.stream().map(row -> row.getOrDefault("name", "")).toList());
        List<Column> columns = new ArrayList<>();
        TimeColumn time = null;
        for (int c = 0; c < channels.size(); c++) {
            String type = channels.get(c).getOrDefault("type", "");
            time = type.equalsIgnoreCase("LATENCY") ? new TimeColumn(c, Nanos.SECOND) : time;
            Modality modality = Objects.requireNonNullElse(
                    ChannelTypes.modality(type), type.equalsIgnoreCase("MISC") ? Modality.OTHER : Modality.IMU);
            columns.add(Column.of(c, table.titles().get(c), channels.get(c).getOrDefault("units", ""), modality));
        }
        JsonNode json = sidecars.json();
        double effectiveHz = json.path(RATE + "Effective").asDouble();
        double rateHz = time == null && Limits.isRate(effectiveHz)
                ? effectiveHz
                : time != null && !json.path(RATE).isNumber() ? 0 : rate(file, json);
        return read(table, time, rateHz, columns, "BIDS motion");
    }

    /** Reads a physio table. In a session, an eye's coordinates take the names {@code x} and {@code y}. */
    static FileRecording physio(Path file, Sidecars sidecars, boolean inSession) {
        JsonNode json = sidecars.json();
        List<String> titles = new ArrayList<>();
        json.path("Columns").forEach(title -> titles.add(title.asText()));
        if (titles.isEmpty()) {
            throw lacks(file, "a JSON sidecar with Columns");
        }
        boolean eye = json.path("PhysioType").asText().equals("eyetrack");
        List<Column> columns = new ArrayList<>();
        for (String title : titles) {
            JsonNode about = json.path(title);
            Modality modality = eye && !title.equals("timestamp")
                    ? Modality.GAZE
                    : ChannelTypes.modality(about.path(BidsWriter.MODALITY).asText());
            String label = eye && inSession ? title.replaceFirst("^([xy])_coordinate$", "$1") : title;
            boolean bodily =
                    Set.of("timestamp", "cardiac", "respiratory", "trigger").contains(title);
            columns.add(Column.of(
                    columns.size(),
                    label,
                    about.path("Units").asText(),
                    modality == null && bodily ? Modality.OTHER : modality));
        }
        return read(Table.untitled(file, titles), null, rate(file, json), columns, "BIDS physio");
    }

    private static FileRecording read(
            Table table, @Nullable TimeColumn time, double rateHz, List<Column> columns, String format) {
        TablePlan plan = new TablePlan(table, time);
        plan.stream(FileNames.stem(table.file()), OptionalDouble.of(rateHz), columns, row -> true);
        return plan.read(FileRecording.builder(table.file(), format), false);
    }

    private static double rate(Path file, JsonNode json) {
        double rateHz = json.path(RATE).asDouble();
        if (!Limits.isRate(rateHz)) {
            throw lacks(file, "a JSON sidecar with " + RATE);
        }
        return rateHz;
    }

    private static BadInputException lacks(Path file, String what) {
        return new BadInputException(
                "%s is a BIDS table, and needs %s. Keep it in its data set.".formatted(file, what));
    }
}
