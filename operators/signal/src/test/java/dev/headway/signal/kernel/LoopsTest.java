package dev.headway.signal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.headway.signal.filter.CausalFilter;
import dev.headway.signal.filter.FilterDesign;
import dev.headway.signal.filter.Sections;
import dev.headway.signal.linalg.Matrices;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Another CPU must give the same events, so every form of a loop gives the same bits. */
class LoopsTest {
    private final SplittableRandom random = new SplittableRandom(1);
    private final Loops plain = new Loops();

    private double[][] noise(int rows, int columns) {
        return Stream.generate(() -> random.doubles(columns, -0.5, 0.5).toArray())
                .limit(rows)
                .toArray(double[][]::new);
    }

    private static Loops vectors() {
        assumeTrue("amd64".equals(System.getProperty("os.arch")), "this CPU's vectors may be too short to be used");
        assertThat(Loops.BEST.getClass().getSimpleName()).isEqualTo("VectorLoops");
        return Loops.BEST;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 8, 19, 64})
    void vectorsFilterAsPlainJavaDoes(int channels) {
        for (int count = 0; count <= 5; count++) {
            double[][] sections = noise(count, 5);
            double[][] delays = noise(2 * count, channels);
            double[][] rows = noise(12, channels);
            double[][] expectedDelays = Matrices.copy(delays);
            double[][] expected = Matrices.copy(rows);

            plain.cascade(sections, expectedDelays, expected, 1, 12);
            vectors().cascade(sections, delays, rows[1]);
            vectors().cascade(sections, delays, rows, 2, 12);

            assertThat(rows).isDeepEqualTo(expected);
            assertThat(delays).isDeepEqualTo(expectedDelays);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 11, 24, 25, 143})
    void vectorsMultiplyAsPlainJavaDoes(int columns) {
        for (int rows = 1; rows <= 5; rows++) {
            double[][] a = noise(rows, 13 * rows);
            double[][] b = noise(13 * rows, columns);
            double[][] expected = noise(rows, columns);
            double[][] found = noise(rows, columns);

            plain.factor(b).multiplyInto(a, expected);
            vectors().factor(b).multiplyInto(a, found);

            assertThat(found).isDeepEqualTo(expected);
            assertThat(found[0]).isEqualTo(Matrices.apply(Matrices.transpose(b), a[0]));
        }
    }

    @Test
    void aFilterGivesTheSameBitsForBlocksAsForRows() {
        Sections band = FilterDesign.butterworthBandPass(4, 1, 24, 500);
        double[][] rows = noise(700, 16);
        double[][] expected = Matrices.copy(rows);
        Stream.of(expected).forEach(new CausalFilter(band, 16)::step);

        CausalFilter filter = new CausalFilter(band, 16);
        filter.steps(Arrays.copyOf(rows, 45));
        filter.steps(Arrays.copyOfRange(rows, 45, 700));

        assertThat(rows).isDeepEqualTo(expected);
    }
}
