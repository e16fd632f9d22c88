package dev.headway.devices.lsl;

import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import dev.headway.study.BadInputException;
import dev.headway.study.source.SourceChannel;
import dev.headway.study.source.SourceStream;
import java.util.Objects;

/** A stream that this process offers. Stamps are on the rig's clock. */
public final class LslOutlet implements AutoCloseable {
    /** liblsl's numbers for the formats of a sample. */
    public enum Format {
        FLOAT32(1),
        DOUBLE64(2),
        STRING(LslApi.STRING),
        INT32(4),
        INT16(5);

        private final int code;

        Format(int code) {
            this.code = code;
        }
    }

    /** What a stream says of itself. */
    public record Offer(SourceStream stream, String type, Format format, String sourceId) {}

    private final Liblsl lsl;
    private final Pointer handle;

    /** Keeps {@code bufferSeconds} for a slow consumer, or that many hundred samples where there is no rate. */
    public LslOutlet(Liblsl lsl, Offer offer, int bufferSeconds) {
        LslApi api = lsl.api();
        SourceStream stream = offer.stream();
        Pointer info = Objects.requireNonNull(api.createStreaminfo(
                stream.name(),
                offer.type(),
                stream.channels().size(),
                stream.rateHz(),
                offer.format().code,
                offer.sourceId()));
        Pointer channels = api.appendChild(api.getDesc(info), "channels");
        for (SourceChannel channel : stream.channels()) {
            Pointer element = api.appendChild(channels, "channel");
            api.appendChildValue(element, "label", channel.label());
            api.appendChildValue(element, "unit", channel.unit());
        }
        Pointer created = api.createOutlet(info, 0, bufferSeconds);
        api.destroyStreaminfo(info);
        if (created == null) {
            throw new BadInputException(
                    "The LSL stream '%s' cannot be offered. Its ports may all be in use: raise PortRange in lsl_api.cfg."
                            .formatted(stream.name()));
        }
        this.lsl = lsl;
        this.handle = created;
    }

    public boolean hasConsumers() {
        return lsl.api().haveConsumers(handle) != 0;
    }

    public void push(String text, long nanos) {
        lsl.api().pushSampleStrt(handle, new String[] {text}, lsl.lslSeconds(nanos));
    }

    /** Sends samples whose channels lie side by side; the stamp is the last one's. */
    public void push(double[] values, long lastNanos) {
        lsl.api().pushChunkDt(handle, values, new NativeLong(values.length), lsl.lslSeconds(lastNanos));
    }

    @Override
    public void close() {
        lsl.api().destroyOutlet(handle);
    }
}
