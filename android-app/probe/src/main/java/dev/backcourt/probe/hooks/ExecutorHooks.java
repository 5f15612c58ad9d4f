package dev.backcourt.probe.hooks;

import dev.backcourt.probe.idle.HandOffs;
import dev.backcourt.probe.weave.SwapsCall;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/** Lets the barrier see work on its way to another thread. */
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
    HandOffs.Task task = handOverInFuture(executor);
    try {
      return task.accepted(executor.schedule(task.wrap(work), delay, unit));
    } catch (RuntimeException refusal) {
      throw task.rejected(refusal);
    }
  }

  @SwapsCall
  public static <T> ScheduledFuture<T> schedule(ScheduledExecutorService executor, Callable<T> work, long delay, TimeUnit unit) {
    HandOffs.Task task = handOverInFuture(executor);
    try {
      return task.accepted(executor.schedule(task.wrap(work), delay, unit));
    } catch (RuntimeException refusal) {
      throw task.rejected(refusal);
    }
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
