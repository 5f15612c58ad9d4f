package dev.backcourt.probe.time;

import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Takes a task's place in its pool's queue, and differs only in being due. A pool that was shut down still runs it. */
final class DueTask<V> implements RunnableScheduledFuture<V> {
  private final RunnableScheduledFuture<V> task;
  private final long dueNanos;

  private DueTask(RunnableScheduledFuture<V> task, long dueNanos) {
    this.task = task;
    this.dueNanos = dueNanos;
  }

  /** False if the task is not in the queue. */
  static <V> boolean replace(RunnableScheduledFuture<V> task, ScheduledThreadPoolExecutor pool, long dueNanos) {
    return pool.getQueue().remove(task) && pool.getQueue().add(new DueTask<>(task, dueNanos));
  }

  @Override
  public long getDelay(TimeUnit unit) {
    return unit.convert(dueNanos - AppClock.nanoTime(), TimeUnit.NANOSECONDS);
  }

  @Override
  public int compareTo(Delayed other) {
    if (other instanceof DueTask) return Long.signum(dueNanos - ((DueTask<?>) other).dueNanos);
    return Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
  }

  @Override
  public void run() {
    task.run();
  }

  @Override
  public boolean isPeriodic() {
    return task.isPeriodic();
  }

  @Override
  public boolean cancel(boolean mayInterrupt) {
    return task.cancel(mayInterrupt);
  }

  @Override
  public boolean isCancelled() {
    return task.isCancelled();
  }

  @Override
  public boolean isDone() {
    return task.isDone();
  }

  @Override
  public V get() throws InterruptedException, ExecutionException {
    return task.get();
  }

  @Override
  public V get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
    return task.get(timeout, unit);
  }
}
