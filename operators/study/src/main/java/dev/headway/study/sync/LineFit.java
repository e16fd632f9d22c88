package dev.headway.study.sync;

import java.util.List;

/** A weighted least-squares line, from running sums about the means so that large times lose no digits. */
public final class LineFit {
    private double weight;
    private double meanX;
    private double meanY;
    private double xx;
    private double xy;
    private double yy;

    /** Returns the best slope for lines that are parallel but have their own heights, or NaN if there is none. */
    public static double commonSlope(List<LineFit> lines) {
        return lines.stream().mapToDouble(line -> line.xy).sum()
                / lines.stream().mapToDouble(line -> line.xx).sum();
    }

    /** Adds a point, whose weight must be above zero. */
    public void add(double x, double y, double weight) {
        double dx = x - meanX;
        double dy = y - meanY;
        double share = weight / (this.weight + weight);
        double cross = this.weight * share;
        xx += cross * dx * dx;
        xy += cross * dx * dy;
        yy += cross * dy * dy;
        meanX += share * dx;
        meanY += share * dy;
        this.weight += weight;
    }

    /** Adds all the points of another fit, which must have some. */
    public void add(LineFit other) {
        add(other.meanX, other.meanY, other.weight);
        xx += other.xx;
        xy += other.xy;
        yy += other.yy;
    }

    public double weight() {
        return weight;
    }

    public double meanX() {
        return meanX;
    }

    public double meanY() {
        return meanY;
    }

    /** Returns the slope, or {@code fallback} if all points have the same x. */
    public double slope(double fallback) {
        return xx > 0 ? xy / xx : fallback;
    }

    /** The weighted sum of the points' squared distances from the line. */
    public double squaredError() {
        return Math.max(0, yy - slope(0) * xy);
    }
}
