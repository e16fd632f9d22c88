package dev.headway.recordings.file;

/** A cursor that can take an offset off before it rounds to floats, which have few digits left beside 200 mV. */
public interface Centring {

    /** From now on, gives each channel's distance from its origin. */
    void centreOn(double[] origins);
}
