package dev.headway.jobs.fleet;

import java.io.IOException;
import java.time.Duration;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.windowing.triggers.Trigger;
import org.apache.flink.streaming.api.windowing.triggers.TriggerResult;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;

/**
 * Fires a window when the watermark passes its end, or when it has held unreported records for a set time. When the last
 * rig stops, every partition is idle and no watermark comes, so the wait is what reports the last window. It also
 * gathers late records into one correction.
 */
final class WatermarkOrWait extends Trigger<Object, TimeWindow> {
    private static final long serialVersionUID = 1L;
    /** The processing time at which unreported records are due; empty while there are none. */
    private static final ValueStateDescriptor<Long> DUE = new ValueStateDescriptor<>("due", Types.LONG);

    private final long waitMillis;

    WatermarkOrWait(Duration wait) {
        waitMillis = wait.toMillis();
    }

    @Override
    public TriggerResult onElement(Object element, long timestamp, TimeWindow window, TriggerContext context)
            throws IOException {
        ValueState<Long> due = context.getPartitionedState(DUE);
        if (due.value() == null) {
            due.update(context.getCurrentProcessingTime() + waitMillis);
            context.registerProcessingTimeTimer(due.value());
            if (context.getCurrentWatermark() < window.maxTimestamp()) {
                context.registerEventTimeTimer(window.maxTimestamp());
            }
        }
        return TriggerResult.CONTINUE;
    }

    /** Also called just before the window is dropped, which reports late records that still wait. */
    @Override
    public TriggerResult onEventTime(long time, TimeWindow window, TriggerContext context) throws IOException {
        return settle(context) ? TriggerResult.FIRE : TriggerResult.CONTINUE;
    }

    @Override
    public TriggerResult onProcessingTime(long time, TimeWindow window, TriggerContext context) throws IOException {
        return settle(context) ? TriggerResult.FIRE : TriggerResult.CONTINUE;
    }

    @Override
    public void clear(TimeWindow window, TriggerContext context) throws IOException {
        settle(context);
        context.deleteEventTimeTimer(window.maxTimestamp());
    }

    /** Ends the wait, and returns whether there was one. */
    private static boolean settle(TriggerContext context) throws IOException {
        ValueState<Long> due = context.getPartitionedState(DUE);
        Long time = due.value();
        if (time != null) {
            context.deleteProcessingTimeTimer(time);
            due.clear();
        }
        return time != null;
    }
}
