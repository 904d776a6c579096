package tests;

import static tests.Checks.*;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import wta.*;

/** Budgets, cancellation, interrupts, and closing under other threads' feet. */
final class Threads {
    private Threads() {}

    static void run() throws Exception {
        budgets();
        stopping();
        closingDuringACall();
        races();
    }

    private static void budgets() {
        Options base = Options.DEFAULT.threads(2).tolerance(0);
        same(outOfBudget(base.maxStates(10)), Status.BUDGET_STATES);
        same(outOfBudget(base.maxBytes(100_000)), Status.BUDGET_BYTES);
        same(outOfBudget(base.timeout(Duration.ofMillis(1))), Status.BUDGET_TIME);
        thrown(WtaException.InvalidArgument.class, () -> base.tolerance(2));
    }

    private static Status outOfBudget(Options options) {
        return thrown(WtaException.Budget.class, () -> twoLoops().determinize(options)).status();
    }

    /** Options whose first report waits for another thread to act. No second report may come. */
    private static Options stoppedBy(Runnable action) {
        AtomicInteger reports = new AtomicInteger();
        return Options.DEFAULT.onProgress(progress -> {
            same(progress.operation() + reports.getAndIncrement(), "determinization0");
            CompletableFuture.runAsync(action).join();
        });
    }

    private static void stopping() {
        Automaton loops = twoLoops();
        Options interrupted = stoppedBy(Thread.currentThread()::interrupt);
        thrown(WtaException.Cancelled.class, () -> loops.determinize(interrupted));
        // The thread stays interrupted, and that stops a call without options too.
        thrown(WtaException.Cancelled.class, loops::determinize);
        check(Thread.interrupted());
        same(loops.best(1).stream().count(), 1L);

        Cancellation cancellation = new Cancellation();
        Options cancelled = stoppedBy(cancellation::cancel).cancellation(cancellation);
        thrown(WtaException.Cancelled.class, () -> loops.determinize(cancelled));
        thrown(WtaException.Cancelled.class, () -> loops.best(1, Distinct.TREES, cancelled).next());
        check(cancellation.isCancelled() && !Thread.interrupted());

        Consumer<Progress> failing = progress -> {
            throw new ArithmeticException();
        };
        thrown(ArithmeticException.class,
                () -> loops.determinize(Options.DEFAULT.onProgress(failing)));
    }

    /** The call goes on in the closed automaton for a further report, and is then interrupted. */
    private static void closingDuringACall() {
        Automaton loops = twoLoops();
        AtomicInteger reports = new AtomicInteger();
        Runnable[] steps = {loops::close, System::gc, Thread.currentThread()::interrupt};
        Options options = Options.DEFAULT.onProgress(
                progress -> CompletableFuture.runAsync(steps[reports.getAndIncrement()]).join());
        thrown(WtaException.Cancelled.class, () -> loops.determinize(options));
        check(Thread.interrupted());
        thrown(IllegalStateException.class, loops::stateCount);
    }

    private static void races() throws InterruptedException {
        for (int round = 0; round < 30; round++) {
            Automaton shared = forest(Semiring.REAL);
            Builder builder = new Builder(Semiring.REAL);
            AtomicInteger done = new AtomicInteger();
            AtomicInteger refused = new AtomicInteger();
            Runnable work = () -> {
                try {
                    while (true) {
                        weighs(shared.minimize(), "f(a a)", 0.5);
                        builder.addStates(1);
                        if (done.incrementAndGet() == 10) {
                            shared.close();
                        }
                    }
                } catch (IllegalStateException closed) {
                    refused.incrementAndGet();
                }
            };
            Thread[] threads =
                    IntStream.range(0, 4).mapToObj(i -> new Thread(work)).toArray(Thread[] ::new);
            for (Thread thread : threads) {
                thread.start();
            }
            for (Thread thread : threads) {
                thread.join();
            }
            same(refused.get(), 4);
            same(builder.stateCount(), done.get());
        }
    }
}
