package dev.headway.devices.lsl;

import dev.headway.devices.output.Output;
import dev.headway.study.settings.Settings;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Offers events as an LSL stream with one channel of JSON text, each stamped with the last sample that it used. */
public final class LslOutput implements Output {
    /** Marks Headway's own streams, which a source reads back only if it names them. */
    static final String SOURCE_ID_PREFIX = "headway-events:";

    private final LslOutlet.Offer offer;
    private final Optional<Path> config;

    public LslOutput(Settings settings, String rig, Optional<Path> config) {
        String name = settings.text("name").orElse("Headway " + rig);
        if (name.isBlank()) {
            settings.fault("name", "is empty. Give the stream a name, or leave the key out.");
        }
        this.offer = new LslOutlet.Offer(
                new SourceStream(name, 0, List.of(new SourceChannel("event", ""))),
                "Markers",
                LslOutlet.Format.STRING,
                SOURCE_ID_PREFIX + rig + ":" + name);
        this.config = config;
    }

    @Override
    public String name() {
        return "lsl '" + offer.stream().name() + "'";
    }

    @Override
    public Sender open() {
        LslOutlet outlet = new LslOutlet(Liblsl.load(config), offer, 1);
        return new Sender() {
            @Override
            public void send(String json, long decidedNanos) {
                outlet.push(json, decidedNanos);
            }

            @Override
            public void close() {
                outlet.close();
            }
        };
    }
}
