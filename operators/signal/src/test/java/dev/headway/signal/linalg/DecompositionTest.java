package dev.headway.signal.linalg;

import static dev.headway.signal.Samples.assertClose;
import static dev.headway.signal.Samples.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecompositionTest {
    @ParameterizedTest
    @CsvSource({"1,1", "5,2", "3,9", "37,12", "12,37", "70,70"})
    void decompositionsRebuildTheirMatrixAtAnyRankAndScale(int rows, int columns) {
        double[][] x = gaussian(rows, rows, columns);
        double[][] gram = Matrices.gram(x);
        assertClose(gram, Matrices.multiply(Matrices.transpose(x), x), 1e-11);
        for (double scale : new double[] {1e-200, 1, 1e200}) {
            Eigen eigen = Eigen.of(Matrices.scaled(gram, scale));
            assertClose(eigen.map(value -> value / scale), gram, 1e-10);
            assertClose(Matrices.gram(eigen.vectors()), Matrices.identity(columns), 1e-12);
            assertThat(eigen.rank()).isEqualTo(Math.min(rows, columns));
        }
        assertClose(
                Matrices.congruence(Eigen.of(gram).whitener(), gram), Matrices.identity(Math.min(rows, columns)), 1e-8);
        Svd svd = Svd.of(x);
        double[][] weighted = new double[svd.values().length][];
        Arrays.setAll(weighted, i -> Matrices.scaled(svd.right()[i], svd.values()[i]));
        assertClose(Matrices.multiply(Matrices.transpose(svd.left()), weighted), x, 1e-9);
    }

    @Test
    void zeroAndDiagonalMatricesNeedNoRotation() {
        assertThat(Eigen.of(new double[3][3]).whitener().length).isZero();
        assertThat(Eigen.of(new double[][] {{1, 0, 0}, {0, 3, 0}, {0, 0, -2}}).values())
                .containsExactly(3, 1, -2);
    }

    @Test
    void badMatricesAreRefusedWithTheValue() {
        assertThatThrownBy(() -> Eigen.of(new double[][] {{Double.NaN}})).hasMessageContaining("NaN");
        assertThatThrownBy(() -> Eigen.of(new double[2][3])).hasMessageContaining("must be 2, but is 3");
        assertThatThrownBy(() -> LargeMatrices.solve(new double[][] {{1, 2}, {2, 1}}, new double[2]))
                .hasMessageContaining("positive definite");
    }
}
