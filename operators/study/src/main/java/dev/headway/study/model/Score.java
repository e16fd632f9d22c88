package dev.headway.study.model;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How well a model did on calibration data that it was not fitted on.
 *
 * @param metric {@code auc}, or {@code r} for a continuous decoder
 * @param p the probability of doing as well by chance
 * @param figures further numbers by name, such as {@code trials} or {@code hitRate}
 */
public record Score(String metric, double value, double p, SortedMap<String, Double> figures) {
    public static final double SIGNIFICANCE = 0.05;

    public Score {
        figures = Collections.unmodifiableSortedMap(new TreeMap<>(figures));
    }

    public boolean aboveChance() {
        return p <= SIGNIFICANCE;
    }
}
