package dev.headway.signal.feature;

import static dev.headway.signal.Samples.assertClose;
import static dev.headway.signal.Samples.epochs;
import static dev.headway.signal.Samples.labels;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.signal.linalg.Matrices;
import dev.headway.testing.ReferenceCase;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SpatialFeatureTest {
    @Test
    void cspMatchesTheReference() {
        for (ReferenceCase c : ReferenceCase.load("csp")) {
            double[][][] epochs = epochs(c, "epochs");
            Csp csp = Csp.fit(epochs, labels(c), 4, 0);
            c.check("eigenvalues", csp.eigenvalues());
            c.check(
                    "filters",
                    Arrays.stream(csp.filters()).map(Matrices::canonical).toArray(double[][]::new));
            c.check("log_variance", Arrays.stream(epochs).map(csp::features).toArray(double[][]::new));
            assertClose(
                    Matrices.applyToRows(csp.filters(), csp.patterns()), Matrices.identity(csp.filters().length), 1e-9);
            assertThat(Csp.fit(epochs, labels(c), 4, 0.05).filters().length).isEqualTo(csp.filters().length);
        }
    }

    @Test
    void xdawnMatchesTheReference() {
        for (ReferenceCase c : ReferenceCase.load("xdawn")) {
            double[][][] epochs = epochs(c, "epochs");
            Xdawn xdawn = Xdawn.fit(epochs, labels(c), 2);
            c.check("filters", xdawn.filters());
            c.check("ratio", xdawn.ratios());
            c.check("first_epoch_filtered", Matrices.transpose(xdawn.apply(epochs[0])));
        }
    }

    @Test
    void riemannianGeometryMatchesTheReference() {
        for (ReferenceCase c : ReferenceCase.load("riemann")) {
            if (c.inputs().has("epochs")) {
                double[][][] epochs = epochs(c, "epochs");
                double[][] means = Matrices.sideBySide(
                        Epochs.classMean(epochs, labels(c), false), Epochs.classMean(epochs, labels(c), true));
                c.check(
                        "matrices",
                        Arrays.stream(epochs)
                                .map(e -> Epochs.flatten(Riemann.ledoitWolfCovariance(Matrices.sideBySide(means, e))))
                                .toArray(double[][]::new));
                continue;
            }
            double[][][] matrices = epochs(c, "matrices");
            c.check("mean", Riemann.mean(matrices));
            c.check(
                    "distance_to_first",
                    Arrays.stream(matrices)
                            .mapToDouble(m -> Riemann.distance(matrices[0], m))
                            .toArray());
            c.check(
                    "tangent",
                    Arrays.stream(matrices)
                            .map(TangentSpace.fit(matrices)::apply)
                            .toArray(double[][]::new));
        }
    }

    @Test
    void aFlatEpochHasFiniteFeatures() {
        double[] vector = TangentSpace.at(Matrices.identity(3)).apply(Riemann.oasCovariance(new double[20][3]));
        assertThat(Arrays.stream(vector).boxed()).hasSize(6).allMatch(Double::isFinite);
    }
}
