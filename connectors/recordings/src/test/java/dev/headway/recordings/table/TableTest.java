package dev.headway.recordings.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headway.recordings.Fixtures;
import dev.headway.recordings.Recordings;
import dev.headway.study.BadInputException;
import dev.headway.study.Nanos;
import dev.headway.study.Study;
import dev.headway.study.source.Recording;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import dev.headway.testing.Needs;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TableTest {
    private static final String CLEAN = IntStream.range(0, 60)
            .mapToObj(i -> String.format(
                    Locale.ROOT, "%.3f,%.2f,%.1f,%d%n", 0.004 * i, 1200.25 + i, -0.5 * i, i == 25 ? 2 : 0))
            .collect(Collectors.joining("", "time,Fz [\u00B5V],Cz,Marker\n", ""));

    @TempDir
    Path folder;

    static Stream<Arguments> savedAgain() {
        String german = CLEAN.replace(',', ';').replace('.', ',');
        return Stream.of(
                saved("clean", CLEAN),
                saved("tabs", CLEAN.replace(',', '\t')),
                saved("bars", CLEAN.replace(",", " | ")),
                saved("spaces", CLEAN.replace(" [", "[").replace(",", "   ")),
                saved("decimal commas", german),
                saved("thousands", german.replace(";12", ";1.2")),
                saved(
                        "quoted decimal commas",
                        german.replaceAll("[^;\n]+", "\"$0\"").replace(';', ',')),
                saved(
                        "both decimal marks",
                        german.replace("\n0,", "\n0.")
                                .replace(";-1,5;", ";-1,500;")
                                .replace("1200,25", "1.200,25")),
                saved("negatives in brackets", CLEAN.replaceAll("-([0-9.]+)", "($1)")),
                saved("capitals", CLEAN.replace("time", "TIME").replace("Marker", "MARKER")),
                saved(
                        "title and empty rows",
                        "sep=,\nExport of 2024-05-06,,,\nRate,250\n,,,\n\n" + CLEAN.replace("0.020", "\n,,,\n0.020")),
                saved("a comment as titles", "# " + CLEAN),
                saved("a row of units", CLEAN.replace(" [\u00B5V],Cz,Marker\n", ",Cz,Marker\ns,uV,,\n")),
                saved("row numbers", "," + CLEAN.replace("\n0", "\n7,0")),
                saved("trailing separators", CLEAN.replace("\n", ",\r\r\n")),
                saved("old line ends, and none at the end", CLEAN.strip().replace('\n', '\r')),
                saved("milliseconds", CLEAN.replace("time", "time (ms)").replace("\n0.", "\n")),
                saved("Unix nanoseconds", CLEAN.replaceAll("\n0[.](...)", "\n1700000000$1000000")),
                saved("dates", CLEAN.replace("\n0.", "\n2024-05-06T23:59:07.")),
                saved("dates of either order", CLEAN.replace("\n0.", "\n05/06/2024 11:59:07.")),
                Arguments.of("a byte-order mark", ("\uFEFF" + CLEAN).getBytes(StandardCharsets.UTF_8)),
                Arguments.of("Windows-1252", CLEAN.getBytes(StandardCharsets.ISO_8859_1)),
                Arguments.of("UTF-16", ("\uFEFF" + CLEAN).getBytes(StandardCharsets.UTF_16LE)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("savedAgain")
    void aTableSavedAnotherWayReadsAsTheCleanOne(String how, byte[] bytes) {
        Recording read = Recordings.open(Fixtures.write(folder.resolve("a.csv"), bytes));

        assertThat(read.streams())
                .containsExactly(new SourceStream(
                        "a", 250, List.of(new SourceChannel("Fz", "uV"), new SourceChannel("Cz", ""))));
        assertThat(Fixtures.times(read, 0))
                .isEqualTo(LongStream.range(0, 60).map(i -> i * 4_000_000).toArray());
        assertThat(Fixtures.values(read, 0, 0))
                .isEqualTo(IntStream.range(0, 60).mapToDouble(i -> 1200.25 + i).toArray());
        assertThat(Fixtures.values(read, 0, 1)[3]).isEqualTo(-1.5);
        assertThat(Fixtures.markers(read)).containsExactly(Fixtures.marker(0.1, "2"));
        assertThat(read.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time,a/0,"1,234"/2,"2,345"    | may mark decimals or thousands
            time,a/0,0,1,5/0,1,2,5        | decimal commas
            time,a/1,5/2,6/3,7            | goes up by 1 a row
            time,a/1.5E+09,5/1.5E+09,6    | never advance
            a,b/1,2/3,4                   | no time column
            time,a                        | no rows
            """)
    void aTableThatLeavesDoubtIsRefusedWithTheCause(String lines, String message) {
        Path file = Fixtures.write(folder.resolve("a.csv"), lines.replace('/', '\n'));

        assertThatThrownBy(() -> Recordings.open(file, Study.parse("study: s")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void badRowsAreCountedAndTheRestIsRead() {
        String text = CLEAN.replace("1203.25", "oops").replace("0.040,", "Total,") + "0.240,12";

        Recording read = Recordings.open(Fixtures.write(folder.resolve("a.csv"), text));

        assertThat(Fixtures.values(read, 0, 0)).hasSize(59).startsWith(1200.25, 1201.25, 1202.25, Double.NaN);
        assertThat(Fixtures.times(read, 0)[10]).isEqualTo(Nanos.of(0.044));
        assertThat(String.join("\n", read.warnings()))
                .contains("line 5 ('oops'", "line 12 ('Total')", "ends inside line 62");
    }

    @Test
    void aLastRowThatIsCutAfterItsLastSeparatorIsLeftOut() {
        Recording read = Recordings.open(Fixtures.write(folder.resolve("a.csv"), CLEAN + "0.240,1,2,"));

        assertThat(Fixtures.times(read, 0)).hasSize(60);
        assertThat(read.damaged()).isTrue();
    }

    @Test
    void aNamedColumnOfCodesStaysAChannelAndOneOfTextBecomesMarkers() {
        Study study = Study.parse("{study: s, tables: {rate: 10}, streams: {markers: {channels: [code, area]}}}");
        Path file = Fixtures.write(folder.resolve("a.csv"), "a,code,area\n1,0,road\n2,3,road\n3,0,\"left,\nmirror\"\n");

        Recording read = Recordings.open(file, study);

        assertThat(read.streams().get(0).labels()).containsExactly("a", "code");
        assertThat(read.markerColumns()).containsExactly("area");
        assertThat(Fixtures.markers(read))
                .containsExactly(Fixtures.marker(0, "road"), Fixtures.marker(0.2, "left,\nmirror"));
    }

    @Test
    void timesOfDayCarryOnOverMidnight() {
        Path file =
                Fixtures.write(folder.resolve("a.csv"), "Time;a\n11:59:59,5 PM;1\n12:00:00,0 AM;2\n12:00:00,5 AM;3\n");

        assertThat(Fixtures.times(Recordings.open(file), 0)).containsExactly(0, Nanos.of(0.5), Nanos.of(1));
    }

    @Test
    void aSimulatorLogAtUnevenStepsKeepsItsOwnTimes() {
        Recording read = Recordings.open(Needs.shared("data/real/datad-takeover/feature_0.csv"));

        double[] brake = Fixtures.values(read, 0, read.streams().get(0).labels().indexOf("brake"));
        assertThat(read.streams().get(0).rateHz()).isZero();
        assertThat(brake).hasSize(562);
        assertThat(IntStream.range(0, 562).filter(i -> brake[i] > 0.05).findFirst())
                .hasValue(34);
        assertThat(Fixtures.times(read, 0)[34]).isEqualTo(Nanos.of(0.580));
    }

    private static Arguments saved(String how, String text) {
        return Arguments.of(how, text.getBytes(StandardCharsets.UTF_8));
    }
}
