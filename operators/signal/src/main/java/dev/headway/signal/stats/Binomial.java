package dev.headway.signal.stats;

import dev.headway.signal.linalg.Checks;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.special.Beta;

/** A number of successes in independent trials, with its exact test and interval. */
public record Binomial(int successes, int trials) {

    /** Checks the counts. */
    public Binomial {
        Checks.atLeast("The number of trials", 1, trials);
        Checks.between("The number of successes", 0, trials, successes);
    }

    /** Returns the two-sided p: the probability, at this chance level, of all outcomes no likelier than this one. */
    public double p(double chance) {
        Checks.between("The chance level", 0, 1, chance);
        BinomialDistribution outcomes = new BinomialDistribution(trials, chance);
        double bar = outcomes.probability(successes) * (1 + 1e-7);
        return Math.min(
                1,
                IntStream.rangeClosed(0, trials)
                        .mapToDouble(outcomes::probability)
                        .filter(p -> p <= bar)
                        .sum());
    }

    /** Returns the probability of this many successes or more. */
    public double pGreater(double chance) {
        Checks.between("The chance level", 0, 1, chance);
        return atLeast(successes, chance);
    }

    /** Returns the share of successes with the interval of Clopper and Pearson (1934). */
    public Estimate share() {
        return new Estimate(
                (double) successes / trials,
                successes == 0 ? 0 : Tails.solve(p -> -atLeast(successes, p), -Estimate.TAIL, 0, 1),
                successes == trials ? 1 : Tails.solve(p -> 1 - atLeast(successes + 1, p), Estimate.TAIL, 0, 1));
    }

    /** Returns Cohen's h, the effect size of the share against a chance level. */
    public double effectSize(double chance) {
        Checks.between("The chance level", 0, 1, chance);
        return 2 * (StrictMath.asin(Math.sqrt((double) successes / trials)) - StrictMath.asin(Math.sqrt(chance)));
    }

    private double atLeast(int count, double chance) {
        return count == 0 ? 1 : Beta.regularizedBeta(chance, count, trials - count + 1);
    }
}
