package dev.headway.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.study.session.Entry;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MailboxTest {
    private static LogRecord marker(long number) {
        return new LogRecord(number, new Entry.Marker(number, "m"));
    }

    @Test
    void anyOrderWithRepeatsComesOutInOrderOnce() {
        List<Long> numbers = new ArrayList<>(
                LongStream.range(0, 900).map(n -> n % 300).boxed().toList());
        Collections.shuffle(numbers, new Random(3));
        Mailbox mailbox = new Mailbox(1 << 20);
        List<Long> released = new ArrayList<>();
        numbers.forEach(n -> mailbox.offer(marker(n), record -> released.add(record.number())));
        assertThat(released).isEqualTo(LongStream.range(0, 300).boxed().toList());
        assertThat(mailbox.waitingBytes()).isZero();
    }

    @Test
    void aFullMailboxRefusesEarlyRecordsButTakesTheNextOne() {
        Mailbox mailbox = new Mailbox(100);
        assertThat(mailbox.offer(marker(1), record -> {})).isEqualTo(Mailbox.Outcome.TAKEN);
        assertThat(mailbox.offer(marker(1), record -> {})).isEqualTo(Mailbox.Outcome.REPEAT);
        assertThat(mailbox.offer(marker(2), record -> {})).isEqualTo(Mailbox.Outcome.OVERFLOW);
        assertThat(mailbox.offer(marker(0), record -> {})).isEqualTo(Mailbox.Outcome.TAKEN);
        assertThat(mailbox.position()).isEqualTo(2);
    }

    @Test
    void copiesAndSavedStateHoldWhatWaited() throws IOException {
        List<LogRecord> records = new ArrayList<>();
        LogCodecTest.ENTRIES.forEach(entry -> records.add(new LogRecord(records.size() + 1, entry).at("eeg", 1, 5)));
        records.add(new LogRecord(records.size() + 1, new Entry.Skipped("damaged")));
        Mailbox mailbox = new Mailbox(1 << 20);
        records.forEach(record -> mailbox.offer(record, released -> {}));
        Mailbox copy = mailbox.copy();
        mailbox.offer(marker(0), released -> {});

        ByteArrayOutputStream state = new ByteArrayOutputStream();
        copy.write(new DataOutputStream(state));
        Mailbox restored = Mailbox.read(new DataInputStream(new ByteArrayInputStream(state.toByteArray())));
        assertThat(restored.waitingBytes()).isEqualTo(copy.waitingBytes());
        List<LogRecord> released = new ArrayList<>();
        restored.offer(marker(0), released::add);
        assertThat(released.subList(1, released.size()))
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Arrays.deepEquals(a, b), double[][].class)
                .withEqualsForType(Arrays::equals, float[].class)
                .isEqualTo(records);
    }
}
