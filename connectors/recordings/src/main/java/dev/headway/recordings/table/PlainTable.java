package dev.headway.recordings.table;

import dev.headway.recordings.file.FileNames;
import dev.headway.recordings.file.FileRecording;
import dev.headway.recordings.file.Text;
import dev.headway.study.BadInputException;
import dev.headway.study.StreamRule;
import dev.headway.study.Study;
import dev.headway.study.TableRule;
import dev.headway.study.session.SessionAssembler;
import dev.headway.study.settings.Settings;
import dev.headway.study.settings.Spelling;
import dev.headway.study.source.Modality;
import dev.headway.study.source.Voltage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a table that no known program wrote: a time column or a rate, columns of numbers, and columns of markers. */
public final class PlainTable {
    private static final Pattern MARKER_TITLE = Pattern.compile(
            "(markers?|triggers?|trig|stim|stimulus|events?|annotations?|trialtype|sti)(code|label|name|type|\\d*)");
    /** In a table with no numbers, the column of text that holds the markers. */
    private static final Pattern LABEL_TITLE = Pattern.compile("name|label|message|text|description|value");

    private final Table table;
    private final TableRule rule;
    private final Study study;
    private final FileRecording.Builder out;

    private PlainTable(Table table, TableRule rule, Study study) {
        this.table = table;
        this.rule = rule;
        this.study = study;
        this.out = FileRecording.builder(table.file(), "table");
    }

    /**
     * Reads a table.
     *
     * @param inSession whether it is read for a study. If it is just looked at, it need not have times
     */
    public static FileRecording read(Table table, TableRule rule, Study study, boolean inSession) {
        return new PlainTable(table, rule, study).read(inSession);
    }

    private FileRecording read(boolean inSession) {
        checkWidth();
        int timeIndex = timeIndex();
        TimeColumn time = time(timeIndex, inSession);
        TablePlan plan = new TablePlan(table, time);
        List<Column> columns = new ArrayList<>();
        List<Integer> labelled = new ArrayList<>();
        List<Integer> unread = new ArrayList<>();
        for (int c = 0; c < table.titles().size(); c++) {
            // Programs write row numbers under an empty first title.
            boolean untitled = table.titles().get(c).isEmpty()
                    && (c == 0 || table.sample(c).isEmpty());
            if (untitled || c == timeIndex) {
                continue;
            }
            if (holdsMarkers(c)) {
                labelled.add(c);
            } else if (table.isNumeric(c)) {
                columns.add(column(c));
            } else {
                unread.add(c);
            }
        }
        if (columns.isEmpty() && labelled.isEmpty()) {
            unread.stream()
                    .filter(c -> unread.size() == 1
                            || LABEL_TITLE
                                    .matcher(Spelling.fold(table.titles().get(c)))
                                    .matches())
                    .findFirst()
                    .ifPresent(labelled::add);
            unread.removeAll(labelled);
        }
        boolean events = time != null
                && (columns.isEmpty()
                        || TimeColumn.step(table, time.index()) * time.unitNanos() > SessionAssembler.EVENT_STEP_NANOS);
        labelled.forEach(c -> plan.markers(row -> label(row, c), !events));
        out.markerColumns(labelled.stream().map(table.titles()::get).toList());
        if (!unread.isEmpty()) {
            out.warn(
                    "has columns of text, which are left out: %s. To read one as markers, name it under 'streams.markers.channels'."
                            .formatted(Spelling.list(
                                    unread.stream().map(table.titles()::get).toList())));
        }
        plan.stream(
                FileNames.stem(table.file()),
                rule.rateHz(),
                columns,
                // A row that has a label and nothing else is a marker between samples.
                row -> time == null
                        || !row.isEmpty(columns.get(0).index())
                        || labelled.stream().allMatch(c -> label(row, c).isEmpty())
                        || columns.stream().anyMatch(column -> !row.isEmpty(column.index())));
        return plan.read(out, true);
    }

    private void checkWidth() {
        int titles = table.titles().size();
        List<List<String>> rows = table.firstRows();
        long wider = rows.stream()
                .filter(row -> row.stream().skip(titles).anyMatch(cell -> !cell.isEmpty()))
                .count();
        if (2 * wider > rows.size()) {
            throw new BadInputException(
                    ("%s has %s column titles in line %s, but more cells in the rows below. Give each column a title;"
                                    + " if the numbers have decimal commas, save the table with semicolons between cells.")
                            .formatted(table.file(), titles, table.lastTitleLine()));
        }
    }

    private int timeIndex() {
        boolean none = rule.time().filter(TableRule.NO_TIME::equalsIgnoreCase).isPresent();
        int index = none ? -1 : rule.time().map(table::column).orElseGet(() -> TimeColumn.find(table.titles()));
        if (index >= 0) {
            return index;
        }

        if (rule.time().isPresent() && !none) {
            throw new BadInputException("%s has no column '%s', which 'tables.time' names.%s It has: %s."
                    .formatted(
                            table.file(),
                            rule.time().get(),
                            Spelling.suggestion(rule.time().get(), table.titles()),
                            titles()));
        }
        if (table.firstRows().isEmpty()) {
            throw new BadInputException(
                    table.file()
                            + " is not a recording in a format that Headway reads, nor a table of numbers. Check that it is the file you meant.");
        }
        return -1;
    }

    private @Nullable TimeColumn time(int index, boolean inSession) {
        try {
            return index >= 0 ? TimeColumn.of(table, index, rule, out::warn) : byRate();
        } catch (BadInputException unknown) {
            if (inSession) {
                throw unknown;
            }
            unknown.faults().forEach(out::note);
            out.markUntimed();
            return null;
        }
    }

    private String titles() {
        return Text.printable(
                Spelling.list(table.titles().stream().map(Text::quote).toList()));
    }

    private @Nullable TimeColumn byRate() {
        if (rule.rateHz().orElse(0) == 0) {
            throw new BadInputException(
                    ("%s has no time column that Headway knows among %s. In the study file, name one with"
                                    + " 'tables: {time: COLUMN}', or give the rate in Hz with 'tables: {rate: 250}'.")
                            .formatted(table.file(), titles()));
        }
        return null;
    }

    /** A full column of codes that the study names stays a channel, and the session makes its markers, unless they are needed to join files. */
    private boolean holdsMarkers(int column) {
        if (names(study.markerChannels(), column)) {
            return !study.sync().files().isEmpty()
                    || !table.isNumeric(column)
                    || table.sample(column).size() < table.firstRows().size();
        }
        return looksLikeMarkers(column)
                && study.sync().pulse().stream().noneMatch(name -> table.column(name) == column)
                && study.markerChannels().channels().isEmpty()
                && Arrays.stream(Modality.values()).noneMatch(modality -> names(study.stream(modality), column));
    }

    private boolean looksLikeMarkers(int column) {
        return MARKER_TITLE.matcher(Spelling.fold(table.titles().get(column))).matches();
    }

    private boolean names(StreamRule stream, int column) {
        return stream.channels().stream().anyMatch(name -> table.column(name) == column);
    }

    /** The unit leaves the label where it is a voltage or in square brackets, unless the study names the whole title. */
    private Column column(int index) {
        String title = table.titles().get(index);
        Title parts = Title.of(title);
        boolean named = Arrays.stream(Modality.values())
                .anyMatch(modality -> Spelling.indexOf(study.stream(modality).channels(), title) >= 0
                        || study.stream(modality).rename().containsKey(title));
        boolean bare = Voltage.microvoltsPer(parts.unit()).isPresent() || title.endsWith("]");
        String label = title.isEmpty() ? "ch" + (index + 1) : bare && !named ? parts.name() : title;
        return Column.of(index, label, parts.unit(), looksLikeMarkers(index) ? Modality.OTHER : null);
    }

    private static String label(Row row, int column) {
        double code = row.number(column);
        if (Double.isFinite(code)) {
            return code == 0 ? "" : Settings.plain(code);
        }
        String text = row.text(column);
        return Numbers.isMissing(text) && !text.equalsIgnoreCase("none") ? "" : Table.unescape(text);
    }
}
