package dev.headway.signal.gaze;

/**
 * One gaze sample on its way through a detector.
 *
 * @param x NaN, like y, if the sample is lost and was not filled in
 * @param measured false if the tracker lost it, even if it was filled in
 * @param weight I2MC's evidence for a saccade; NaN where there is none either way
 */
record Sample(long nanos, double x, double y, boolean measured, double weight) {

    static Sample of(long nanos, double x, double y) {
        return Double.isFinite(x) && Double.isFinite(y)
                ? new Sample(nanos, x, y, true, Double.NaN)
                : new Sample(nanos, Double.NaN, Double.NaN, false, Double.NaN);
    }

    boolean hasPosition() {
        return !Double.isNaN(x);
    }

    double distanceTo(Sample other) {
        return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
    }

    Sample withWeight(double newWeight) {
        return new Sample(nanos, x, y, measured, newWeight);
    }

    /** Averages two eyes; where one has no value, the other's stands. */
    Sample meanWith(Sample other) {
        return new Sample(
                nanos, mean(x, other.x), mean(y, other.y), measured || other.measured, mean(weight, other.weight));
    }

    private static double mean(double a, double b) {
        if (Double.isNaN(a)) {
            return b;
        }
        return Double.isNaN(b) ? a : (a + b) / 2;
    }
}
