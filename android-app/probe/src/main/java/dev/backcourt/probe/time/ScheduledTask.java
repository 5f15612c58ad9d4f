package dev.backcourt.probe.time;

import java.util.concurrent.Executor;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** A task that a scheduled executor is to run once. */
public final class ScheduledTask extends Deadline {
  private final ScheduledThreadPoolExecutor pool;
  private final Class<?> work;
  private volatile RunnableScheduledFuture<?> future;

  public ScheduledTask(Executor executor, Object work, long delayNanos) {
    super(delayNanos);
    pool = delayNanos > 0 && work != null ? ScheduledPools.of(executor) : null;
    this.work = pool == null ? null : work.getClass();
  }

  public <F extends ScheduledFuture<?>> F scheduled(F promise) {
    if (pool == null || !(promise instanceof RunnableScheduledFuture)) return promise;
    future = (RunnableScheduledFuture<?>) promise;
    FutureDelays.armed(future, this);
    Deadlines.add(this);
    return promise;
  }

  @Override
  protected String describe() {
    return "a scheduled " + work.getName();
  }

  @Override
  protected boolean isPending() {
    return !future.isDone() && !pool.isTerminated();
  }

  @Override
  protected void ringEarly() {
    DueTask.replace(future, pool, dueNanos);
  }
}
