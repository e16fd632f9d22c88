package dev.headway.flink.record;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Hands records to the sink in bunches while they are many, since Kafka's cost is mostly for each request. While they are
 * few, each goes at once. The order is kept, and nothing is held across a checkpoint, so it has no state.
 */
public final class Gatherer extends AbstractStreamOperator<Outgoing>
        implements OneInputStreamOperator<Outgoing, Outgoing> {
    static final long WAIT_MILLIS = 4;
    static final long SPAN_MILLIS = 100;

    /** So many in a span are the output of about a dozen drivers. */
    static final int MANY = 15;

    private static final long serialVersionUID = 1L;

    private final List<Outgoing> held = new ArrayList<>();
    private long span;
    private int inThisSpan;
    private int inLastSpan;

    /** Adds one to a job. */
    public static DataStream<Outgoing> after(DataStream<Outgoing> records) {
        return records.transform("gather", Outgoing.TYPE, new Gatherer()).uid("gather");
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Flink fails the task if a timer throws.
    public void processElement(StreamRecord<Outgoing> record) {
        long now = getProcessingTimeService().getCurrentProcessingTime();
        if (now / SPAN_MILLIS != span) {
            inLastSpan = now / SPAN_MILLIS == span + 1 ? inThisSpan : 0;
            inThisSpan = 0;
            span = now / SPAN_MILLIS;
        }
        inThisSpan++;
        held.add(record.getValue());
        if (inLastSpan < MANY) {
            release();
        } else if (held.size() == 1) {
            // Flink fires a timer a millisecond after its time.
            getProcessingTimeService().registerTimer(now + WAIT_MILLIS - 1, time -> release());
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
        release();
    }

    @Override
    public void finish() {
        release();
    }

    private void release() {
        held.forEach(record -> output.collect(new StreamRecord<>(record)));
        held.clear();
    }
}
