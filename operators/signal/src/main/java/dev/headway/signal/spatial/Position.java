package dev.headway.signal.spatial;

/** A point on the unit sphere: x to the right ear, y to the nose, z up. Construction scales it to unit length. */
public record Position(double x, double y, double z) {
    /** Scales the vector to unit length. */
    public Position {
        double length = Math.sqrt(x * x + y * y + z * z);
        if (!(length > 0 && Double.isFinite(length))) {
            throw new IllegalArgumentException("A position needs a finite length above 0, but has " + length);
        }
        x /= length;
        y /= length;
        z /= length;
    }

    /** Returns the angle between two points, seen from the sphere's centre. */
    public double degreesTo(Position other) {
        double dx = x - other.x;
        double dy = y - other.y;
        double dz = z - other.z;
        double chord = Math.sqrt(dx * dx + dy * dy + dz * dz);
        return Math.toDegrees(2 * StrictMath.asin(Math.min(1, chord / 2)));
    }

    double dot(Position other) {
        return x * other.x + y * other.y + z * other.z;
    }

    double radiansFromTop() {
        return StrictMath.atan2(StrictMath.hypot(x, y), z);
    }

    double azimuth() {
        return StrictMath.atan2(y, x);
    }

    /** Returns the point in the same direction from the top, but {@code factor} times as far from it. */
    Position stretched(double factor) {
        double polar = factor * radiansFromTop();
        double radius = StrictMath.sin(polar);
        return new Position(
                radius * StrictMath.cos(azimuth()), radius * StrictMath.sin(azimuth()), StrictMath.cos(polar));
    }
}
