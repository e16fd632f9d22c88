package dev.headway.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headway.study.settings.Faults;
import dev.headway.study.settings.Settings;
import dev.headway.study.source.Modality;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StudyTest {
    private static final String CLEAN = """
            study: Übung
            streams:
              eeg: {channels: [Cz, "NO"], unit: uV}
            markers:
              target: [007, "Stimulus/S 12"]
            decoders:
              p300: {preset: erp, positive: target, negative: other, band: [0.5, 12], published: {order: 3}}
            """;

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("study.yaml"), text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "UTF-32", "windows-1252"})
    void anyEncodingAndLineEndingReadsTheSame(String encoding) throws IOException {
        Path saved = Files.write(
                folder.resolve("saved.yaml"), CLEAN.replace("\n", "\r\n").getBytes(Charset.forName(encoding)));
        assertThat(Study.read(saved).toJson()).isEqualTo(Study.parse(CLEAN).toJson());
    }

    @Test
    void keysMayHaveAnyLetterCaseAndTextStaysText() throws IOException {
        Study study = Study.read(file("\uFEFF"
                + CLEAN.replace("streams", "Streams")
                        .replace("eeg", "EEG")
                        .replace("band", "BAND")
                        .replace("\"NO\"", "“NO”")));

        assertThat(study.stream(Modality.EEG).channels()).containsExactly("Cz", "NO");
        assertThat(study.markers().codesOf("target")).containsExactly("007", "Stimulus/S 12");
        assertThat(study.decoders().get(0).settings(Mode.LIVE, new Faults()).texts("band"))
                .containsExactly("0.5", "12");
    }

    @Test
    void theUsersKeysHoldInBothModesOverThePresets() {
        Recipe recipe = Study.fromJson(Study.parse(CLEAN).toJson()).decoders().get(0);
        Settings live = recipe.settings(Mode.LIVE, new Faults());
        Settings published = recipe.settings(Mode.PUBLISHED, new Faults());

        assertThat(List.of(live.texts("band"), published.texts("band"))).containsOnly(List.of("0.5", "12"));
        assertThat(List.of(live.texts("order"), published.texts("order"))).containsExactly(List.of("2"), List.of("3"));
        assertThat(List.of(live.texts("lookAhead"), published.texts("lookAhead")))
                .containsExactly(List.of("0"), List.of("zero-phase"));
    }

    @Test
    void namingAClassifierReplacesAPresetsMethods() {
        Recipe recipe = Study.parse("study: s\ndecoders: {d: {preset: error, classifier: lda}}")
                .decoders()
                .get(0);
        assertThat(recipe.settings(Mode.LIVE, new Faults()).has("methods")).isFalse();
    }

    @Test
    void aPresetCanBeTheUsersOwnFile() throws IOException {
        Files.writeString(folder.resolve("mine.yaml"), Presets.text("erp").replace("order: 2", "order: 5"));
        Study study = Study.read(file("study: s\ndecoders: {d: {preset: mine.yaml}}"));

        assertThat(study.decoders().get(0).settings(Mode.LIVE, new Faults()).texts("order"))
                .containsExactly("5");
    }

    @Test
    void everyFaultHasItsLine() throws IOException {
        Faults faults = new Faults();
        Study.read(file("""
                study: a/b
                streams:
                  eeg: {unit: furlongs}
                  ekg: {}
                decoders:
                  d: {preset: brakin}
                  d: {preset: erp}
                marker: {}
                """), faults);

        assertThat(faults.messages())
                .map(message -> message.replaceFirst(".*study.yaml:", ""))
                .satisfiesExactlyInAnyOrder(
                        fault -> assertThat(fault).startsWith("1:").contains("without slashes"),
                        fault -> assertThat(fault).startsWith("3:").contains("furlongs"),
                        fault -> assertThat(fault).startsWith("4:").contains("unknown key 'ekg'"),
                        fault -> assertThat(fault).startsWith("6:").contains("Did you mean 'braking'?"),
                        fault -> assertThat(fault).startsWith("7:").contains("given twice"),
                        fault -> assertThat(fault).startsWith("8:").contains("Did you mean 'markers'?"));
    }

    @Test
    void whatIsNoStudyIsRefusedQuickly() {
        String bomb = "a0: &a0 [x, x]\n"
                + IntStream.range(1, 40)
                        .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                        .collect(Collectors.joining());
        Map.of(
                        "",
                        "is empty",
                        "a,b\n1,2",
                        "key: value",
                        "study: [a",
                        "not valid YAML",
                        "a: " + "[".repeat(100_000),
                        "limit of 32",
                        bomb,
                        "limit of 200000")
                .forEach((text, message) -> assertThatThrownBy(() -> Study.read(file(text)))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(message));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2 | Stimulus/S  2 | true",
                "S 2 | Stimulus/S  2 | true",
                "stimulus/s 2 | Stimulus/S  2 | true",
                "2 | 2.0 | true",
                "2 | Stimulus/S 12 | false",
                "2 | 2.5 | false",
                "go | no-go | false",
                "1 | target-1 | false",
                "1 | -1 | false"
            })
    void aCodeMatchesTheLabelItsDescriptionOrItsNumber(String code, String label, boolean matches) {
        assertThat(MarkerCodes.codeMatches(code, label)).isEqualTo(matches);
    }
}
