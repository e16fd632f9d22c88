package dev.headway.decoders.sliding;

import dev.headway.decoders.frontend.Channel;
import dev.headway.decoders.frontend.Coverage;
import dev.headway.decoders.frontend.LaneSpec;
import dev.headway.decoders.frontend.Run;
import dev.headway.decoders.frontend.Span;
import dev.headway.decoders.response.Onset;
import dev.headway.decoders.shape.Setup;
import dev.headway.study.settings.Range;
import dev.headway.study.settings.Settings;
import dev.headway.study.source.Modality;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** What the rig shows of the driver's answer to a stimulus. Any part may be missing. */
final class Responses {
    private static final Range REST = new Range(-1, 0);
    private static final double SPEED_RATE_HZ = 10;

    private final Optional<Onset> emg;
    private final Optional<Onset> pedal;
    private final Optional<LaneSpec> speed;
    private final double metresPerSecondPerUnit;
    private final Range search;

    Responses(Setup setup) {
        Settings settings = setup.settings();
        emg = Onset.emg(setup);
        pedal = Onset.pedal(setup, settings.text("pedal").orElse("brake"));
        search = settings.range("responseWindow", new Range(0.05, 2), 0, 30);
        Optional<Channel> channel =
                setup.channels().find(Modality.TELEMETRY, settings.text("speed").orElse("speed"));
        speed = channel.map(
                found -> LaneSpec.of(List.of(found), SPEED_RATE_HZ, List.of()).holding());
        String unit = channel.map(setup.channels()::unit)
                .orElse("km/h")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z]", "");
        metresPerSecondPerUnit = switch (unit) {
            case "ms", "mps" -> 1;
            case "mph", "mih" -> 0.44704;
            default -> 1 / 3.6;
        };
        if (unit.isEmpty() && !setup.channels().isAssumed()) {
            setup.note("The speed has no unit, so km/h is assumed for the lead in metres.");
        }
    }

    Optional<Onset> emg() {
        return emg;
    }

    Optional<Onset> pedal() {
        return pedal;
    }

    List<LaneSpec> lanes() {
        return Stream.of(emg.map(Onset::lane), pedal.map(Onset::lane), speed)
                .flatMap(Optional::stream)
                .toList();
    }

    OptionalLong onset(Onset kind, List<Run> runs, Stimulus stimulus) {
        return kind.after(runs.get(stimulus.run()).frames(), stimulus.nanos(), REST, search);
    }

    /** The car's speed at a time, or NaN. */
    double metresPerSecond(Run run, long nanos) {
        return speed.map(lane -> new Span(lane, -1 / SPEED_RATE_HZ, 0))
                .filter(span -> run.frames().coverage(List.of(span), nanos) == Coverage.USABLE)
                .map(span ->
                        metresPerSecondPerUnit * run.frames().lane(span.lane()).frame(span.firstFrame(nanos))[0])
                .orElse(Double.NaN);
    }
}
