package dev.headway.cli.bench;

import dev.headway.cli.embedded.LocalStack;
import dev.headway.cli.terminal.CommandFailure;
import dev.headway.cli.terminal.Stop;
import dev.headway.jobs.DecodeJob;
import dev.headway.publisher.Uplink;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.Micros;
import dev.headway.schemas.avro.SessionProgress;
import dev.headway.study.Nanos;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/** Runs rigs in real time through a broker and the decode job, and times their events at a consumer. */
final class Fleet {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Duration LAST_EVENTS = Duration.ofSeconds(20);

    /** Waking for each block of a large fleet would cost more than sending it. The delay counts as latency. */
    private static final long LEAST_NAP_NANOS = 2 * Nanos.MILLISECOND;

    /** The size of a run: so many live drivers on so many links to Kafka, beside so many who train. */
    record Plan(int drivers, int links, int training, int warmUpSeconds, int seconds) {}

    /**
     * What a run gave.
     *
     * @param startMicros when the first block began
     * @param lost records that the job did not take, and events that it gave and the consumer did not get
     * @param before the CPU's use until the end of the warm-up
     */
    record Result(
            Arrivals.Timings timings,
            long startMicros,
            long lost,
            CpuUse before,
            CpuUse after,
            long checkpointBytes,
            int trainings) {}

    private final Plan plan;
    private final LocalStack stack;
    private final Stop stop;
    private final List<Uplink> uplinks = new ArrayList<>();
    private final List<TapeRig> rigs = new ArrayList<>();

    Fleet(Plan plan, LocalStack stack, Stop stop) {
        this.plan = plan;
        this.stack = stack;
        this.stop = stop;
    }

    Result measure(Workload workload) throws InterruptedException, ExecutionException {
        try (Trainees trainees = new Trainees(stack.kafka(), workload, plan.training(), stop);
                Arrivals arrivals = new Arrivals(stack.kafka(), workload.study().name())) {
            open(workload);
            long startMicros = Micros.now();
            long startNanos = System.nanoTime();
            FutureTask<?> playing = new FutureTask<>(() -> play(startNanos, startMicros), null);
            new Thread(playing, "headway-bench-rigs").start();
            pauseUntil(startNanos + plan.warmUpSeconds() * Nanos.SECOND);
            trainees.start();
            CpuUse before = CpuUse.now();
            // Just before the end, while every thread is still there to be counted.
            pauseUntil(startNanos + (plan.warmUpSeconds() + plan.seconds()) * Nanos.SECOND - 5 * TapeRig.STEP_NANOS);
            CpuUse after = CpuUse.now();
            playing.get();
            int trainings = trainees.finish();
            long checkpointBytes = stack.checkpointBytes(DecodeJob.NAME);
            long lost = closeAndCountLost(arrivals);
            return new Result(arrivals.finish(), startMicros, lost, before, after, checkpointBytes, trainings);
        } finally {
            uplinks.forEach(Uplink::close);
        }
    }

    private void open(Workload workload) throws InterruptedException {
        for (int link = 0; link < plan.links(); link++) {
            KafkaConnection named = stack.kafka().with("client.id", "rigs-" + link);
            uplinks.add(Uplink.open(
                    Uplink.sharedBy(plan.drivers() / plan.links(), named), Uplink.Options.inMemory(notice -> {})));
        }
        for (int i = 0; i < plan.drivers(); i++) {
            pauseUntil(System.nanoTime());
            int tapeSecond = i * workload.tape().seconds() / plan.drivers();
            rigs.add(new TapeRig(workload, uplinks.get(i % plan.links()), "bench-" + i, tapeSecond));
        }
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (rigs.stream().anyMatch(rig -> rig.publisher().progress().isEmpty())) {
            if (System.nanoTime() > deadline) {
                throw new CommandFailure("The decode job does not answer. " + String.join(" ", stack.failures()));
            }
            pauseUntil(System.nanoTime() + TapeRig.STEP_NANOS);
        }
    }

    /** The rigs' blocks are spread evenly over 20 ms and their starts over a second, as independent rigs' would be. */
    private void play(long startNanos, long startMicros) {
        long steps = (long) (plan.warmUpSeconds() + plan.seconds()) * TapeRig.STEPS_PER_SECOND;
        for (long step = 1; step <= steps && !stop.requested(); step++) {
            for (int i = 0; i < rigs.size(); i++) {
                long due = step * TapeRig.STEP_NANOS + i * TapeRig.STEP_NANOS / rigs.size();
                for (long early = due - (System.nanoTime() - startNanos);
                        early > 0;
                        early = due - (System.nanoTime() - startNanos)) {
                    LockSupport.parkNanos(rigs.size() == 1 ? early : Math.max(early, LEAST_NAP_NANOS));
                }
                if (step > i % TapeRig.STEPS_PER_SECOND) {
                    rigs.get(i).step(startMicros + due / 1000);
                }
            }
        }
    }

    private long closeAndCountLost(Arrivals arrivals) throws InterruptedException {
        rigs.forEach(TapeRig::close);
        long records = 0;
        long events = 0;
        for (TapeRig rig : rigs) {
            SessionProgress end = rig.publisher()
                    .awaitDecoded(PATIENCE)
                    .orElseThrow(() -> new CommandFailure(
                            "The decode job does not answer. " + String.join(" ", stack.failures())));
            records += Math.abs(rig.records() - end.getPosition());
            events += end.getEvents();
        }
        long deadline = System.nanoTime() + LAST_EVENTS.toNanos();
        while (arrivals.count() < events && System.nanoTime() < deadline) {
            pauseUntil(System.nanoTime() + TapeRig.STEP_NANOS);
        }
        return records + events - arrivals.count();
    }

    private void pauseUntil(long nanos) throws InterruptedException {
        if (stop.await(Duration.ofNanos(nanos - System.nanoTime()))) {
            throw new CommandFailure("The benchmark was stopped.");
        }
    }
}
