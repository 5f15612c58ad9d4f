package dev.backcourt.probe.hooks;

import dev.backcourt.probe.idle.HandOffs;
import dev.backcourt.probe.time.RepeatingTask;
import dev.backcourt.probe.time.ScheduledPools;
import dev.backcourt.probe.time.ScheduledTask;
import dev.backcourt.probe.weave.SwapsCall;
import dev.backcourt.probe.weave.SwapsStaticCall;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** Lets the barrier see work on its way to another thread, now or after a delay. */
public final class ExecutorHooks {
  private ExecutorHooks() {}

  @SwapsCall
  public static void execute(Executor executor, Runnable work) {
    execute(executor, work, isPlatforms(executor) && !HandOffs.hasReadableQueue(executor));
  }

  @SwapsCall
  public static Future<?> submit(ExecutorService executor, Runnable work) {
    HandOffs.Task task = handOverInFuture(executor);
    try {
      return task.accepted(executor.submit(task.wrap(work)));
    } catch (RuntimeException refusal) {
      throw task.rejected(refusal);
    }
  }

  @SwapsCall
  public static <T> Future<T> submit(ExecutorService executor, Callable<T> work) {
    HandOffs.Task task = handOverInFuture(executor);
    try {
      return task.accepted(executor.submit(task.wrap(work)));
    } catch (RuntimeException refusal) {
      throw task.rejected(refusal);
    }
  }

  @SwapsCall
  public static ScheduledFuture<?> schedule(ScheduledExecutorService executor, Runnable work, long delay, TimeUnit unit) {
    ScheduledTask deadline = new ScheduledTask(executor, work, unit.toNanos(delay));
    HandOffs.Task task = handOverInFuture(executor);
    try {
      return deadline.scheduled(task.accepted(executor.schedule(task.wrap(work), delay, unit)));
    } catch (RuntimeException refusal) {
      throw task.rejected(refusal);
    }
  }

  @SwapsCall
  public static <T> ScheduledFuture<T> schedule(ScheduledExecutorService executor, Callable<T> work, long delay, TimeUnit unit) {
    ScheduledTask deadline = new ScheduledTask(executor, work, unit.toNanos(delay));
    HandOffs.Task task = handOverInFuture(executor);
    try {
      return deadline.scheduled(task.accepted(executor.schedule(task.wrap(work), delay, unit)));
    } catch (RuntimeException refusal) {
      throw task.rejected(refusal);
    }
  }

  @SwapsCall
  public static ScheduledFuture<?> scheduleAtFixedRate(ScheduledExecutorService executor, Runnable work, long delay, long period, TimeUnit unit) {
    HandOffs.SOURCE.handOver(executor, false);
    RepeatingTask repeating = new RepeatingTask(executor, work, unit.toNanos(delay), unit.toNanos(period), true);
    return repeating.scheduled(executor.scheduleAtFixedRate(repeating.task(), delay, period, unit));
  }

  @SwapsCall
  public static ScheduledFuture<?> scheduleWithFixedDelay(ScheduledExecutorService executor, Runnable work, long delay, long pause, TimeUnit unit) {
    HandOffs.SOURCE.handOver(executor, false);
    RepeatingTask repeating = new RepeatingTask(executor, work, unit.toNanos(delay), unit.toNanos(pause), false);
    return repeating.scheduled(executor.scheduleWithFixedDelay(repeating.task(), delay, pause, unit));
  }

  @SwapsStaticCall(Executors.class)
  public static ScheduledExecutorService newSingleThreadScheduledExecutor() {
    return newSingleThreadScheduledExecutor(Executors.defaultThreadFactory());
  }

  @SwapsStaticCall(Executors.class)
  public static ScheduledExecutorService newSingleThreadScheduledExecutor(ThreadFactory threads) {
    return unconfigurableScheduledExecutorService(new ScheduledThreadPoolExecutor(1, threads));
  }

  @SwapsStaticCall(Executors.class)
  public static ScheduledExecutorService unconfigurableScheduledExecutorService(ScheduledExecutorService executor) {
    return ScheduledPools.note(Executors.unconfigurableScheduledExecutorService(executor), executor);
  }

  static void execute(Executor executor, Runnable work, boolean mayWrap) {
    HandOffs.Task task = HandOffs.SOURCE.handOver(executor, mayWrap);
    try {
      executor.execute(task.wrap(work));
    } catch (RuntimeException refusal) {
      throw task.rejected(refusal);
    }
  }

  /** A fork-join pool hands back the task itself if that is one of its own kind. */
  private static HandOffs.Task handOverInFuture(Executor executor) {
    return HandOffs.SOURCE.handOver(executor, isPlatforms(executor) && !(executor instanceof ForkJoinPool));
  }

  /** Any other executor is the app's own code, which may look at its tasks. */
  private static boolean isPlatforms(Executor executor) {
    return executor != null && executor.getClass().getName().startsWith("java.util.concurrent.");
  }
}
