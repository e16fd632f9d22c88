package dev.headway.signal.spatial;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A table of electrode positions. Each lies on a sphere of its own, so positions from two are never mixed. */
enum Cap {
    TEN_FIVE("10-05", "electrodes.tsv", 1),
    /** The ring through Fpz and T7 lies 92° from the top; in the 10-05 table it lies at 72°. */
    BIOSEMI("BioSemi", "biosemi64.tsv", 92.0 / 72),
    /** The same ring lies at about 88°. */
    EGI("EGI HydroCel 128", "electrodes-egi128.tsv", 88.0 / 72);

    /** The outer ring begins with Fpz, T7 and Oz: this far from the top of the 10-05 sphere, less a margin. */
    private static final double OUTER_FROM_DEGREES = 71;

    /** The sensors that are customarily read as 10-10 sites. */
    private static final String EGI_EQUIVALENTS = "Fp1=E22 Fp2=E9 F7=E33 F3=E24 Fz=E11 F4=E124 F8=E122 FCz=E6 T7=E45"
            + " C3=E36 Cz=Cz C4=E104 T8=E108 CPz=E55 TP9=E57 TP10=E100 P7=E58 P3=E52 Pz=E62 P4=E92 P8=E96 O1=E70"
            + " Oz=E75 O2=E83";

    private static final Map<Cap, Map<String, Electrode>> TABLES = loadAll();

    private final String title;
    private final String resource;
    private final double stretch;

    /** One row of a table. {@code pin} is BioSemi's name for it, and empty in other tables. */
    record Electrode(String name, String pin, Position position, boolean outer) {}

    Cap(String title, String resource, double stretch) {
        this.title = title;
        this.resource = resource;
        this.stretch = stretch;
    }

    String title() {
        return title;
    }

    /** Returns the angle from the top at which the line through nasion and inion lies. */
    double rimRadians() {
        return stretch * Math.PI / 2;
    }

    Collection<Electrode> electrodes() {
        return table().values();
    }

    Optional<Electrode> find(String name) {
        return Optional.ofNullable(table().get(name.toUpperCase(Locale.ROOT)));
    }

    /**
     * Returns where a 10-05 site lies on this cap's sphere. A site with no electrode of its own is stretched onto the
     * sphere, and then moved as the sites around it that have one must be moved to meet theirs.
     */
    Position locate(Electrode site) {
        if (this == TEN_FIVE) {
            return site.position();
        }
        Map<Electrode, Position> anchors = anchors();
        Position known = anchors.get(site);
        if (known != null) {
            return known;
        }
        List<Position> from = anchors.keySet().stream().map(Electrode::position).toList();
        double[] weights = SphericalSpline.matrix(from, List.of(site.position()))[0];
        Position guess = site.position().stretched(stretch);
        double x = guess.x();
        double y = guess.y();
        double z = guess.z();
        int i = 0;
        for (Map.Entry<Electrode, Position> anchor : anchors.entrySet()) {
            Position stretched = anchor.getKey().position().stretched(stretch);
            double weight = weights[i++];
            x += weight * (anchor.getValue().x() - stretched.x());
            y += weight * (anchor.getValue().y() - stretched.y());
            z += weight * (anchor.getValue().z() - stretched.z());
        }
        return new Position(x, y, z);
    }

    /** Returns the 10-05 sites that have an electrode on this cap, each with that electrode's position. */
    private Map<Electrode, Position> anchors() {
        Map<Electrode, Position> anchors = new LinkedHashMap<>();
        if (this == EGI) {
            for (String pair : EGI_EQUIVALENTS.split(" ", -1)) {
                String[] names = pair.split("=", -1);
                anchors.put(
                        TEN_FIVE.find(names[0]).orElseThrow(),
                        find(names[1]).orElseThrow().position());
            }
        } else {
            electrodes().forEach(own -> anchors.put(TEN_FIVE.find(own.name()).orElseThrow(), own.position()));
        }
        return anchors;
    }

    private Map<String, Electrode> table() {
        return Objects.requireNonNull(TABLES.get(this));
    }

    private static Map<Cap, Map<String, Electrode>> loadAll() {
        Map<Cap, Map<String, Electrode>> tables = new EnumMap<>(Cap.class);
        for (Cap cap : values()) {
            try (InputStream in = Objects.requireNonNull(Cap.class.getResourceAsStream(cap.resource), cap.resource)) {
                tables.put(
                        cap,
                        cap.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8)
                                .lines()
                                .toList()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return tables;
    }

    private Map<String, Electrode> parse(List<String> lines) {
        List<String> header = List.of(lines.get(0).split("\t", -1));
        Map<String, Electrode> table = new LinkedHashMap<>();
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split("\t", -1);
            UnaryOperator<String> cell = column -> header.contains(column) ? cells[header.indexOf(column)] : "";
            Position position = new Position(
                    Double.parseDouble(cell.apply("x")),
                    Double.parseDouble(cell.apply("y")),
                    Double.parseDouble(cell.apply("z")));
            boolean outer = this == EGI
                    ? cell.apply("role").equals("outer")
                    : Math.toDegrees(position.radiansFromTop()) > OUTER_FROM_DEGREES * stretch;
            String name = cell.apply("label");
            table.put(name.toUpperCase(Locale.ROOT), new Electrode(name, cell.apply("pin"), position, outer));
        }
        return table;
    }
}
