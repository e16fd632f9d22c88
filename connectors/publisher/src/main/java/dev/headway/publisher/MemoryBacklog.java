package dev.headway.publisher;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The backlog of a process with no spool. */
final class MemoryBacklog implements Backlog {
    private final Allowance allowance;
    private final Deque<Pending> records = new ArrayDeque<>();

    MemoryBacklog(Allowance allowance) {
        this.allowance = allowance;
    }

    @Override
    public void append(Pending record) {
        records.addLast(record);
        allowance.add(record.value().length);
    }

    @Override
    public @Nullable Pending take() {
        Pending record = records.pollFirst();
        if (record != null) {
            allowance.add(-record.value().length);
        }
        return record;
    }

    @Override
    public void release(boolean keep) {
        records.forEach(record -> allowance.add(-record.value().length));
        records.clear();
    }
}
