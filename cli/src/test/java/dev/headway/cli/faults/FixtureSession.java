package dev.headway.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.cli.faults.Fixture.Stored;
import dev.headway.decoders.SessionEngine;
import dev.headway.decoders.Trained;
import dev.headway.decoders.Trainer;
import dev.headway.devices.simulated.Protocol;
import dev.headway.log.EventCodec;
import dev.headway.log.LogCodec;
import dev.headway.schemas.Records;
import dev.headway.study.Nanos;
import dev.headway.study.model.Event;
import dev.headway.study.model.Model;
import dev.headway.study.session.Entry;
import dev.headway.study.session.Playback;
import dev.headway.study.session.SessionLog;
import dev.headway.study.session.SessionMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * A few seconds of one preset's drive, cut in two while a decision is in the making. One record comes only after the
 * cut, so that others wait for it in the mailbox.
 *
 * @param position the number of that record
 */
record FixtureSession(Model model, long position, List<Stored> before, List<Stored> after) {
    private static final long SEARCH_NANOS = 300 * Nanos.SECOND;
    private static final long LEAD_NANOS = 8 * Nanos.SECOND;
    private static final long CUT_LEAD_NANOS = 300 * Nanos.MILLISECOND;
    private static final int WAITING = 2;

    static FixtureSession of(Protocol protocol) {
        Driver driver = Driver.of(protocol, 1);
        Trained trained = Trainer.train(List.of(Playback.log(driver.calibration(), driver.study(), driver.id())))
                .get(0);
        assertThat(trained.failure()).isNull();
        long decidedNanos = SessionEngine.decode(drive(driver, 0, SEARCH_NANOS), List.of(trained.model())).stream()
                .filter(event -> event.kind() != Event.Kind.ABSTENTION && event.decidedAtNanos() > LEAD_NANOS)
                .findFirst()
                .orElseThrow()
                .decidedAtNanos();
        List<Entry> log = new ArrayList<>();
        drive(driver, decidedNanos - LEAD_NANOS, decidedNanos + Nanos.SECOND).play(entry -> log.add(compact(entry)));
        log.add(1, new Entry.ModelSwitch(protocol.key(), trained.model()));
        return cut(trained.model(), log, position(log, decidedNanos - CUT_LEAD_NANOS));
    }

    private static SessionLog drive(Driver driver, long fromNanos, long toNanos) {
        return Playback.log(driver.drive(1), driver.study(), driver.id(), SessionMode.LIVE, fromNanos, toNanos);
    }

    /** Names the session after its driver, and rounds samples so that they compress. */
    private static Entry compact(Entry entry) {
        if (entry instanceof Entry.Open open) {
            return new Entry.Open(
                    open.driver(),
                    open.study(),
                    open.driver(),
                    "rig",
                    open.mode(),
                    open.studyJson(),
                    open.streams(),
                    open.simulated(),
                    Instant.EPOCH,
                    open.origin());
        }
        if (entry instanceof Entry.Block block) {
            float[] values = block.values().clone();
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) Math.rint(values[i] * 8) / 8;
            }
            return new Entry.Block(block.stream(), block.firstIndex(), block.count(), values, block.nanos());
        }
        return entry;
    }

    /** The number of the first block that takes the first stream past a time. */
    private static int position(List<Entry> log, long nanos) {
        Entry.Clock clock = null;
        for (int number = 0; ; number++) {
            if (log.get(number) instanceof Entry.Clock next && next.stream() == 0) {
                clock = next;
            } else if (log.get(number) instanceof Entry.Block block
                    && block.stream() == 0
                    && clock.nanosAt(block.firstIndex() + block.count()) > nanos) {
                return number;
            }
        }
    }

    private static FixtureSession cut(Model model, List<Entry> log, int position) {
        Entry.Open open = (Entry.Open) log.get(0);
        SessionEngine engine = new SessionEngine(open);
        List<Stored> before = new ArrayList<>();
        List<Stored> after = new ArrayList<>();
        List<Event.Kind> kindsAfter = new ArrayList<>();
        for (int number = 0; number < log.size(); number++) {
            Entry entry = log.get(number);
            String topic = LogCodec.topic(entry, open.streams()).topicName();
            (number != position && number <= position + WAITING ? before : after)
                    .add(new Stored(topic, open.session(), number, LogCodec.encode(entry, 0)));
            boolean saved = number < position;
            if (number > 0) {
                engine.accept(entry, event -> {
                    byte[] value = Records.encode(EventCodec.toAvro(event, open, 0));
                    (saved ? before : after)
                            .add(new Stored(EventCodec.topic(event).topicName(), open.session(), 0, value));
                    if (!saved) {
                        kindsAfter.add(event.kind());
                    }
                });
            }
        }
        assertThat(kindsAfter)
                .as("events of %s after the cut", open.session())
                .anyMatch(kind -> kind != Event.Kind.ABSTENTION);
        return new FixtureSession(model, position, before, after);
    }
}
