package dev.headway.signal.linalg;

import static dev.headway.signal.Samples.assertClose;
import static dev.headway.signal.Samples.gaussian;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.signal.regression.RidgeSettings;
import dev.headway.testing.Needs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenBlasTest {
    private static final double[][] X = gaussian(1, 270, 290);

    @Test
    void openBlasAndPlainJavaAgreeOnASingularProblem() {
        Needs.that(LargeMatrices.usesOpenBlas(), "OpenBLAS does not load on this platform");
        List<double[][]> fast = results();
        System.setProperty(LargeMatrices.OPENBLAS_PROPERTY, "false");
        try {
            assertThat(LargeMatrices.usesOpenBlas()).isFalse();
            List<double[][]> plain = results();
            for (int i = 0; i < plain.size(); i++) {
                assertClose(fast.get(i), plain.get(i), 1e-9);
            }
        } finally {
            System.clearProperty(LargeMatrices.OPENBLAS_PROPERTY);
        }
    }

    private static List<double[][]> results() {
        double[][] gram = LargeMatrices.gram(X);
        Eigen eigen = LargeMatrices.eigen(gram);
        double[][] rightSides = gaussian(2, 3, 290);
        List<double[][]> results = new ArrayList<>();
        Collections.addAll(
                results, gram, LargeMatrices.multiply(X, gram), new double[][] {eigen.values()}, eigen.map(Math::abs));
        Collections.addAll(results, LargeMatrices.shiftedProducts(gaussian(3, 260, 200), X, 10, 2));
        Collections.addAll(results, LargeMatrices.shiftedProducts(gaussian(4, 1001, 50), gaussian(5, 1050, 45), 3, 16));
        Collections.addAll(results, LargeMatrices.solveRidge(gram, rightSides, new double[] {1, 10}));
        Collections.addAll(results, LargeMatrices.solveRidge(gram, rightSides, RidgeSettings.decades(0, 6)));
        return results;
    }
}
