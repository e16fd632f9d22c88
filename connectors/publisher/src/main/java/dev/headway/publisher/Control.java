package dev.headway.publisher;

import dev.headway.log.ModelCodec;
import dev.headway.schemas.KafkaAccessException;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.Keys;
import dev.headway.schemas.MalformedRecordException;
import dev.headway.schemas.ModelCatalog;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.RecordWriter;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import dev.headway.schemas.Withdrawals;
import dev.headway.schemas.avro.ActiveModel;
import dev.headway.schemas.avro.CommandCode;
import dev.headway.schemas.avro.CommandRecord;
import dev.headway.schemas.avro.PublisherStatus;
import dev.headway.schemas.avro.SessionProgress;
import dev.headway.study.BadInputException;
import dev.headway.study.model.Model;
import dev.headway.study.session.Entry;
import dev.headway.study.session.SessionMode;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What publishers need to read from Kafka: withdrawals, models, commands and the decode job's progress. */
final class Control implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);

    private final KafkaConnection kafka;
    private final Consumer<String> notices;
    private final TopicReader reader;
    private final Withdrawals withdrawals;
    private final RecordWriter writer;
    private final RecordDecoder decoder;
    private @Nullable ModelCatalog catalog;

    /** Connects, or throws {@link KafkaAccessException}. */
    Control(KafkaConnection kafka, Consumer<String> notices) {
        this.kafka = kafka;
        this.notices = notices;
        this.reader = TopicReader.fromEnd(kafka, List.of(Topic.COMMANDS, Topic.PROGRESS));
        try {
            this.withdrawals = new Withdrawals(kafka);
        } catch (RuntimeException e) {
            reader.close();
            throw e;
        }
        this.writer = new RecordWriter(kafka);
        this.decoder = new RecordDecoder(kafka);
    }

    /** Checks for a withdrawal, gives a live session the driver's active models, and lets its records go. */
    synchronized void admit(Publisher publisher) {
        if (publisher.isAdmitted() || publisher.isFinished()) {
            return;
        }
        endWithdrawn(List.of(publisher));
        if (publisher.isFinished()) {
            return;
        }
        writer.publishSchemas(publisher.schemas());
        Entry.Open open = publisher.open();
        if (open.mode() == SessionMode.LIVE && !publisher.isClosed()) {
            catalog().refresh();
            for (String name : Calibrations.decoders(open)) {
                String id = catalog()
                        .active(open.study(), open.driver(), name)
                        .map(ActiveModel::getModel)
                        .orElse(null);
                useModel(publisher, name, id);
            }
        }
        publisher.admit();
    }

    void endWithdrawn(Collection<Publisher> publishers) {
        withdrawals.refresh();
        for (Publisher publisher : publishers) {
            Entry.Open open = publisher.open();
            if (withdrawals.contains(open.study(), open.driver())) {
                publisher.askToEnd(new Ending(
                        Ending.Cause.WITHDRAWAL,
                        "driver '%s' has withdrawn from study '%s'".formatted(open.driver(), open.study())));
            }
        }
    }

    /** Waits briefly for progress and commands. Commands may wait for Kafka, so they go to {@code commands}. */
    void poll(Map<String, Publisher> publishers, Consumer<CommandRecord> commands) {
        reader.poll(POLL, record -> {
            if (record.topic().equals(Topic.COMMANDS.topicName())) {
                decoder.decodeIf(record.value(), CommandRecord.class).ifPresent(commands);
                return;
            }
            Publisher publisher = record.key() == null ? null : publishers.get(record.key());
            if (publisher != null) {
                decoder.decodeIf(record.value(), SessionProgress.class).ifPresent(publisher::report);
            }
        });
    }

    synchronized void obey(CommandRecord command, Publisher publisher) {
        Entry.Open open = publisher.open();
        if (!command.getStudy().equals(open.study())
                || !command.getDriver().equals(open.driver())
                || (command.getSession() != null && !command.getSession().equals(open.session()))
                || publisher.isClosed()) {
            return;
        }
        if (command.getCommand() == CommandCode.CLOSE) {
            endWithdrawn(List.of(publisher));
            publisher.askToEnd(new Ending(Ending.Cause.COMMAND, "a command closed it"));
        } else if (command.getCommand() == CommandCode.SWITCH_MODEL
                && open.mode() == SessionMode.LIVE
                && Calibrations.decoders(open).contains(command.getDecoderName())) {
            catalog().refresh();
            useModel(publisher, command.getDecoderName(), command.getModel());
        }
    }

    void post(PublisherStatus status) {
        writer.write(Topic.PROGRESS, Keys.publisherStatus(status.getSession()), status);
    }

    @Override
    public synchronized void close() {
        reader.close();
        withdrawals.close();
        writer.close();
        decoder.close();
        if (catalog != null) {
            catalog.close();
        }
    }

    private void useModel(Publisher publisher, String name, @Nullable String id) {
        Entry.Open open = publisher.open();
        String whose = "Decoder '%s' of driver '%s'".formatted(name, open.driver());
        if (id == null) {
            publisher.switchModel(name, null);
            notices.accept(whose + " has no model, so it decodes nothing. Calibrate first, or activate a model.");
            return;
        }
        try {
            Model model = catalog()
                    .fetch(open.study(), open.driver(), name, id)
                    .map(ModelCodec::fromAvro)
                    .orElseThrow(() -> new BadInputException("The driver has no such model."));
            publisher.switchModel(name, model);
            notices.accept(String.format(
                    Locale.ROOT,
                    "%s uses model %s (%s %.3f).",
                    whose,
                    id,
                    model.score().metric(),
                    model.score().value()));
        } catch (BadInputException | MalformedRecordException e) {
            notices.accept("%s cannot use model %s. %s".formatted(whose, id, e.getMessage()));
        }
    }

    private ModelCatalog catalog() {
        if (catalog == null) {
            catalog = new ModelCatalog(kafka);
        }
        return catalog;
    }
}
