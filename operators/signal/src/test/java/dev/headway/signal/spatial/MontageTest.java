package dev.headway.signal.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MontageTest {
    @ParameterizedTest
    @CsvSource({
        "Fcz., FCz",
        "Cz.., Cz",
        "EEG FP1-REF, Fp1",
        "EEG T3-LE, T7",
        "t6, P8",
        "EEG_C3, C3",
        "C4-A1, C4",
        "O2:M1, O2",
        "' Pz ', Pz",
        "F3 - Ref, F3",
        "afp10H, AFp10h",
        "P3-A1A2, P3"
    })
    void decoratedLabelsAreRecognised(String label, String name) {
        assertThat(Caps.named(label).name(0)).isEqualTo(name);
    }

    @Test
    void earsPairsRepeatsAndOtherSensorsHaveNoPosition() {
        assertThat(Caps.named("Cz,A1,A2,M1,Fp1-F7,EOG Fp2,CZ,Status,,T7,T3").placedChannels())
                .containsExactly(0, 9);
    }

    @Test
    void pinsMeanTheSitesOfTheirOwnCap() {
        assertThat(Caps.banks("AB", 32).name(47)).isEqualTo("Cz");
        assertThat(Caps.banks("AB", 32).capName()).isEqualTo("BioSemi");
        assertThat(Caps.banks("A", 32).name(31)).isEqualTo("Cz");
        assertThat(Caps.banks("A", 16).name(7)).isEqualTo("Cz");
        assertThat(Caps.named("E001,E128,VREF").placedChannels()).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource({"ABCD, 32", "ABCDEFGH, 32", "E, 256", "E, 64", "A, 8", "AB, 2"})
    void otherCapsWithTheSameNamesAreNotMistakenForKnownOnes(String banks, int size) {
        Montage montage = Caps.banks(banks, size);
        assertThat(montage.placedChannels()).isEmpty();
        assertThat(montage.capName()).isEqualTo("unknown");
        assertThat(montage.nearest("Cz")).isEmpty();
    }

    @Test
    void equallyNearNeighboursComeInChannelOrder() {
        for (Montage montage : List.of(Caps.tenTen(), Caps.banks("AB", 32))) {
            assertThat(Caps.names(montage, montage.neighbours(47, 4))).containsExactly("C1", "CPz", "FCz", "C2");
            assertThat(Caps.names(montage, montage.byDistanceFrom("cz")))
                    .hasSize(64)
                    .startsWith("Cz", "C1", "CPz");
        }
    }

    @Test
    void aMissingSiteGetsTheNearestChannelAsASubstitute() {
        Montage cap = Caps.tenTwenty();
        assertThat(cap.nearest("T7")).contains(new Montage.Nearest(7, "T3", false, 0));
        Montage.Nearest fcz = cap.nearest("FCz").orElseThrow();
        assertThat(fcz.label()).isEqualTo("Fz");
        assertThat(fcz.substitute()).isTrue();
        assertThat(fcz.degreesAway()).isCloseTo(18, within(0.01));
        assertThat(cap.without(4).nearest("FCz").orElseThrow().label()).isEqualTo("Cz");
        assertThat(cap.subset(14, 9).nearest("FCz").orElseThrow().channel()).isEqualTo(1);
    }

    /** FC3, FC4, C1, POz and AFz are not among the sites that tie the two spheres together. */
    @ParameterizedTest
    @CsvSource({"FCz, E6", "Pz, E62", "T7, E45", "FC3, E29", "FC4, E111", "C1, E30", "POz, E72", "AFz, E16"})
    void sitesAreFoundOnAnEgiNet(String site, String sensor) {
        Montage.Nearest nearest = Caps.banks("E", 128).nearest(site).orElseThrow();
        assertThat(nearest.label()).isEqualTo(sensor);
        assertThat(nearest.substitute()).isTrue();
    }

    @Test
    void aSiteIsMovedToTheCapsOwnSphere() {
        Montage cap = Caps.banks("AB", 32);
        assertThat(Caps.names(cap, cap.byDistanceFrom("C3h")).subList(0, 2)).containsExactlyInAnyOrder("C1", "C3");
        assertThat(cap.sitePosition("T9").degreesTo(cap.sitePosition("Cz"))).isCloseTo(115, within(2.0));
    }

    @Test
    void theOuterRingLeavesTheChannelsThatTheStudiesKept() {
        assertThat(Caps.banks("AB", 32).innerChannels())
                .hasSize(41)
                .containsExactly(Caps.tenTen().innerChannels());
        assertThat(Caps.banks("E", 128).innerChannels()).hasSize(111);
        assertThat(Caps.tenTwenty().outerRing()).hasSize(10);
    }

    @Test
    void scalpMapsOfAllCapsShareOneScale() {
        Caps.all().forEach(montage -> {
            Montage.MapPoint left = montage.mapPoint(
                            montage.nearest("C3").orElseThrow().channel())
                    .orElseThrow();
            Montage.MapPoint back = montage.mapPoint(
                            montage.nearest("O2").orElseThrow().channel())
                    .orElseThrow();
            assertThat(new double[] {left.x(), left.y(), back.x(), back.y()})
                    .containsExactly(new double[] {-0.4, 0, 0.25, -0.76}, within(0.04));
        });
    }

    @Test
    void anUnknownSiteOrChannelIsRefused() {
        assertThat(Montage.isSite("Cx")).isFalse();
        assertThatThrownBy(() -> Caps.tenTwenty().nearest("Cx")).hasMessageContaining("'Cx'");
        assertThatThrownBy(() -> Caps.tenTwenty().position(21)).hasMessageContainingAll("20", "21");
    }
}
