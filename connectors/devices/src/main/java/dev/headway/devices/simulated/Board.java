package dev.headway.devices.simulated;

/**
 * A board that pops up beside the road and slides outwards as the car nears it. Places are in pixels from the screen's
 * centre.
 *
 * @param side -1 on the left, 1 on the right
 */
record Board(int number, int symbol, int side, double appears) {
    private static final double VISIBLE_SECONDS = 2.5;

    double vanishes() {
        return appears + VISIBLE_SECONDS;
    }

    double x(double time) {
        return side * distance(time);
    }

    double y(double time) {
        return -0.2 * distance(time);
    }

    private double distance(double time) {
        double age = time - appears;
        return 280 + 120 * age + 40 * age * age;
    }
}
