package dev.backcourt.probe.time;

import java.util.concurrent.Executor;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** A task that a scheduled executor repeats. Each run sets the deadline of the next. */
public final class RepeatingTask implements Runnable {
  private final ScheduledThreadPoolExecutor pool;
  private final Runnable work;
  private final long periodNanos;
  private final boolean isFixedRate;
  /** At a fixed rate the pool counts every run from the first. */
  private final long skippedAtStart = AppClock.skippedNanos();

  private volatile RunnableScheduledFuture<?> future;
  private volatile long runDueNanos;
  private volatile Run next;

  public RepeatingTask(Executor executor, Runnable work, long delayNanos, long periodNanos, boolean isFixedRate) {
    boolean canFollow = work != null && Math.max(delayNanos, periodNanos) < Deadline.NEVER_NANOS;
    pool = canFollow ? ScheduledPools.of(executor) : null;
    this.work = work;
    this.periodNanos = periodNanos;
    this.isFixedRate = isFixedRate;
    runDueNanos = AppClock.nanoTime() + Math.max(0, delayNanos);
    next = new Run(runDueNanos, skippedAtStart);
  }

  /** What to give to the executor. */
  public Runnable task() {
    return pool == null ? work : this;
  }

  public ScheduledFuture<?> scheduled(ScheduledFuture<?> promise) {
    if (pool == null || !(promise instanceof RunnableScheduledFuture)) return promise;
    future = (RunnableScheduledFuture<?>) promise;
    Run first = next;
    if (first != null) follow(first);
    return promise;
  }

  @Override
  public void run() {
    next = null;
    work.run();
    if (Housekeeping.repeatsHere()) return;
    runDueNanos = (isFixedRate ? runDueNanos : AppClock.nanoTime()) + periodNanos;
    Run run = new Run(runDueNanos, isFixedRate ? skippedAtStart : AppClock.skippedNanos());
    next = run;
    follow(run);
  }

  private void follow(Run run) {
    if (future != null) FutureDelays.armed(future, run);
    Deadlines.add(run);
  }

  private final class Run extends Deadline {
    Run(long dueNanos, long skippedWhenArmed) {
      super(dueNanos, skippedWhenArmed);
    }

    @Override
    protected String describe() {
      return "a repeating " + Names.of(work);
    }

    @Override
    protected boolean isPending() {
      return next == this && (future == null || !future.isDone()) && !pool.isTerminated();
    }

    @Override
    protected void ringEarly() {
      if (future != null && DueTask.replace(future, pool, dueNanos)) return;
      // The pool queues a task again only after its last run has returned.
      dueNanos = AppClock.nanoTime() + AppClock.NANOS_PER_MS;
      Deadlines.add(this);
    }
  }
}
