package dev.headway.devices.simulated;

/** Turns what happens into one device's channels. It has state, so it is asked for consecutive stretches. */
interface Sensor {
    /** Returns {@code [channel][sample]} at these times of the simulator's clock, which the timeline covers. */
    float[][] sense(Timeline timeline, double[] times);

    static float[] floats(double[] values) {
        float[] floats = new float[values.length];
        for (int n = 0; n < values.length; n++) {
            floats[n] = (float) values[n];
        }
        return floats;
    }
}
