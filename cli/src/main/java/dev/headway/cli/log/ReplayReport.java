package dev.headway.cli.log;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headway.cli.models.TrainingReport;
import dev.headway.cli.terminal.CommandFailure;
import dev.headway.cli.terminal.Table;
import dev.headway.publisher.Ending;
import dev.headway.publisher.Publisher;
import dev.headway.schemas.avro.ProgressCode;
import dev.headway.schemas.avro.SessionProgress;
import dev.headway.study.session.Entry;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** What a {@code replay} published, and what the jobs made of it. */
record ReplayReport(List<Publisher> sessions, List<TrainingReport> trainings, boolean stopped) {
    void print(PrintWriter out, boolean json) {
        ObjectNode all = JsonNodeFactory.instance.objectNode();
        ArrayNode rows = all.putArray("sessions");
        Table table = new Table("Session", "Driver", "Mode", "State", "Events", "Recording");
        for (Publisher session : sessions) {
            Entry.Open open = session.open();
            Optional<SessionProgress> last = session.progress()
                    .filter(progress ->
                            progress.getState() == ProgressCode.CLOSED || progress.getState() == ProgressCode.FAILED);
            String state = last.map(progress -> progress.getState() == ProgressCode.CLOSED ? "decoded" : "failed")
                    .orElse("published");
            Long events = last.map(SessionProgress::getEvents).orElse(null);
            rows.addObject()
                    .put("session", open.session())
                    .put("study", open.study())
                    .put("driver", open.driver())
                    .put("mode", open.mode().key())
                    .put("state", state)
                    .put("events", events)
                    .put("recording", open.origin());
            table.add(
                    open.session(),
                    open.driver(),
                    open.mode().key(),
                    state,
                    Objects.toString(events, "-"),
                    open.origin());
        }
        ArrayNode models = all.putArray("trainings");
        trainings.forEach(training -> models.add(training.toJson()));
        if (json) {
            out.println(all);
            return;
        }
        table.print(out);
        trainings.forEach(training -> training.print(out));
    }

    void throwIfFailed() {
        for (Publisher session : sessions) {
            Optional<Ending> ending = session.ending().filter(why -> why.cause() != Ending.Cause.COMMAND);
            if (ending.isPresent()) {
                throw new CommandFailure("Session %s ended early: %s."
                        .formatted(session.open().session(), ending.get().reason()));
            }
        }
        if (stopped) {
            throw new CommandFailure("The replay was stopped. Its sessions are closed.");
        }
        TrainingReport.throwIfFailed(trainings);
    }
}
