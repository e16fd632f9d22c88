package dev.headway.signal.stats;

import static dev.headway.signal.Samples.labels;
import static dev.headway.signal.Samples.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headway.testing.ReferenceCase;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScoreTest {
    @Test
    void aucMatchesTheReferenceAndTheAreaUnderItsCurve() {
        for (ReferenceCase c : ReferenceCase.load("auc")) {
            c.check("auc", Auc.of(values(c, "score"), labels(c)));
            List<Auc.RocPoint> roc = Auc.roc(values(c, "score"), labels(c));
            double area = 0;
            for (int i = 1; i < roc.size(); i++) {
                area += (roc.get(i).falsePositiveRate() - roc.get(i - 1).falsePositiveRate())
                        * (roc.get(i).truePositiveRate() + roc.get(i - 1).truePositiveRate())
                        / 2;
            }
            c.check("auc", area);
        }
    }

    @Test
    void summariesHaveTheirKnownValues() {
        assertThat(Descriptive.quantile(new double[] {4, 1, 3, 2}, 0.25)).isEqualTo(1.75);
        assertThat(Descriptive.ranks(new double[] {0.0, -0.0, 5, -1})).containsExactly(2.5, 2.5, 4, 1);
        assertThat(Descriptive.pearson(new double[] {1, 2, 3}, new double[] {1, 3, 2}))
                .isCloseTo(0.5, within(1e-15));
        assertThat(Descriptive.pearson(new double[] {0.1, 0.1, 0.1}, new double[] {1, 3, 2}))
                .isZero();
    }

    @Test
    void aPermutationPCountsTiesAndTheObservation() {
        assertThat(Permutations.p(2, new double[] {1, 2, 3, 0})).isEqualTo(0.6);
        assertThat(Permutations.order(20, new SplittableRandom(1)))
                .containsExactlyInAnyOrder(IntStream.range(0, 20).toArray());
    }
}
