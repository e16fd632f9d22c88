package dev.headway.signal.spatial;

import dev.headway.signal.spatial.Cap.Electrode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Where a recording's channels lie on the head, worked out from their labels. Immutable; a channel is its index in the
 * labels.
 *
 * <p>It knows 10-05 names (in any letter case, with trailing dots, an {@code EEG} prefix, a reference such as {@code
 * -Ref} or {@code -A1}, and the old T3, T4, T5 and T6), BioSemi's pin names on the caps of 16, 32 and 64, and EGI's
 * HydroCel 128. All positions come from one table. Any other channel has no position: ear and mastoid electrodes (A1,
 * A2, M1 and M2 among 10-05 names), bipolar pairs, a second channel at the same site, and every channel of an unknown
 * cap.
 *
 * <p>Distances are angles. Channels that are equally far, to the tables' precision, come in channel order.
 */
public final class Montage {
    private static final double TIE_DEGREES = 0.02;

    private final List<String> labels;
    private final Cap cap;
    private final List<Optional<Electrode>> electrodes;

    /**
     * The channel that stands for a 10-05 site.
     *
     * @param substitute whether the channel is another electrode than the one asked for
     * @param degreesAway how far it lies from the site
     */
    public record Nearest(int channel, String label, boolean substitute, double degreesAway) {}

    /** A point on a scalp map, with the nose towards +y, Cz at 0, and nasion and inion at a distance of 1. */
    public record MapPoint(double x, double y) {}

    private Montage(List<String> labels, Cap cap, List<Optional<Electrode>> electrodes) {
        this.labels = List.copyOf(labels);
        this.cap = cap;
        this.electrodes = electrodes;
    }

    /** Finds the table that places the most of these labels. Pass all of a cap's labels, and narrow it afterwards. */
    public static Montage of(List<String> labels) {
        LabelMatch match = LabelMatch.of(labels);
        return new Montage(labels, match.cap(), match.electrodes());
    }

    /** Says whether {@code name} is a 10-05 site, which {@link #nearest} and {@link #byDistanceFrom} accept. */
    public static boolean isSite(String name) {
        return LabelMatch.site(name).isPresent();
    }

    /** Returns the montage of just these channels, numbered anew in the order given. */
    public Montage subset(int... channels) {
        List<Optional<Electrode>> kept =
                Arrays.stream(channels).mapToObj(this::electrode).toList();
        if (Arrays.stream(channels).distinct().count() != channels.length) {
            throw new IllegalArgumentException(
                    "A subset must name a channel once, but is " + Arrays.toString(channels));
        }
        return new Montage(Arrays.stream(channels).mapToObj(labels::get).toList(), cap, kept);
    }

    /** Returns the same channels, but with no position for these, so that they are nobody's neighbour or substitute. */
    public Montage without(int... channels) {
        List<Optional<Electrode>> kept = new ArrayList<>(electrodes);
        for (int channel : channels) {
            kept.set(checked(channel), Optional.empty());
        }
        return new Montage(labels, cap, List.copyOf(kept));
    }

    /** Returns the number of channels, with a position or without. */
    public int size() {
        return labels.size();
    }

    /** Returns the labels as they were given. */
    public List<String> labels() {
        return labels;
    }

    /** Returns the name of the table of positions, for a person to read. */
    public String capName() {
        return placedChannels().length == 0 ? "unknown" : cap.title();
    }

    /** Returns a channel's usual name: {@code Cz} for "EEG CZ-Ref" or BioSemi's B16; its label if it has no position. */
    public String name(int channel) {
        return electrode(channel).map(Electrode::name).orElse(labels.get(channel));
    }

    /** Returns a channel's position on this cap's sphere. */
    public Optional<Position> position(int channel) {
        return electrode(channel).map(Electrode::position);
    }

    /** Returns where a 10-05 site lies on this cap's sphere, whether or not a channel is there. */
    public Position sitePosition(String site) {
        return cap.locate(site(site));
    }

    /** Returns the channels that have a position. */
    public int[] placedChannels() {
        return channelsWhere(electrode -> true);
    }

    /** Returns the ring through Fpz, T7 and Oz and all below it; on an EGI net, 17 sensors on the rim and the face. */
    public int[] outerRing() {
        return channelsWhere(Electrode::outer);
    }

    /** Returns the channels that have a position inside the {@link #outerRing()}: 41 of BioSemi's 64. */
    public int[] innerChannels() {
        return channelsWhere(electrode -> !electrode.outer());
    }

    /** Returns up to {@code count} other channels, nearest first; none for a channel without a position. */
    public int[] neighbours(int channel, int count) {
        if (count < 1) {
            throw new IllegalArgumentException("The number of neighbours must be at least 1, but is " + count);
        }
        return position(channel)
                .map(centre -> without(channel).closest(centre, count))
                .orElseGet(() -> new int[0]);
    }

    /** Returns the channel at or nearest to a 10-05 site such as {@code FCz}; empty if no channel has a position. */
    public Optional<Nearest> nearest(String site) {
        Position target = sitePosition(site);
        return Arrays.stream(closest(target, 1))
                .mapToObj(channel -> new Nearest(
                        channel,
                        labels.get(channel),
                        !name(channel).equals(site(site).name()),
                        position(channel).orElseThrow().degreesTo(target)))
                .findFirst();
    }

    /** Returns all channels that have a position, the one nearest to a 10-05 site first. */
    public int[] byDistanceFrom(String site) {
        return closest(sitePosition(site), size());
    }

    /** Returns a channel's place in the azimuthal equidistant projection, at the same scale for every cap. */
    public Optional<MapPoint> mapPoint(int channel) {
        return position(channel).map(position -> {
            double radius = position.radiansFromTop() / cap.rimRadians();
            return new MapPoint(
                    radius * StrictMath.cos(position.azimuth()), radius * StrictMath.sin(position.azimuth()));
        });
    }

    List<Position> positions(int[] placed) {
        return Arrays.stream(placed)
                .mapToObj(channel -> position(channel).orElseThrow())
                .toList();
    }

    private int[] closest(Position target, int count) {
        int[] placed = placedChannels();
        double[] degrees =
                positions(placed).stream().mapToDouble(target::degreesTo).toArray();
        int[] closest = new int[Math.min(count, placed.length)];
        for (int rank = 0; rank < closest.length; rank++) {
            double least = Arrays.stream(degrees).min().orElseThrow();
            int first = 0;
            while (degrees[first] > least + TIE_DEGREES) {
                first++;
            }
            closest[rank] = placed[first];
            degrees[first] = Double.POSITIVE_INFINITY;
        }
        return closest;
    }

    private int[] channelsWhere(Predicate<Electrode> wanted) {
        return IntStream.range(0, size())
                .filter(channel -> electrodes.get(channel).filter(wanted).isPresent())
                .toArray();
    }

    private Optional<Electrode> electrode(int channel) {
        return electrodes.get(checked(channel));
    }

    private int checked(int channel) {
        if (channel < 0 || channel >= size()) {
            throw new IllegalArgumentException("A channel must be from 0 to " + (size() - 1) + ", but is " + channel);
        }
        return channel;
    }

    private static Electrode site(String name) {
        return LabelMatch.site(name)
                .orElseThrow(() -> new IllegalArgumentException(
                        "A site must be a 10-05 name such as Cz or FCz, but is '" + name + "'"));
    }
}
