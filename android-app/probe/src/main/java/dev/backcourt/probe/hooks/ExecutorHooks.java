package dev.backcourt.probe.hooks;

import dev.backcourt.probe.HandOffs;
import dev.backcourt.probe.weave.SwapsCall;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** Lets the barrier see work on its way to another thread. */
public final class ExecutorHooks {
  private ExecutorHooks() {}

  @SwapsCall
  public static void execute(Executor executor, Runnable task) {
    executor.execute(HandOffs.watch(executor, task));
  }

  @SwapsCall
  public static Future<?> submit(ExecutorService executor, Runnable task) {
    return executor.submit(HandOffs.watch(executor, task));
  }

  @SwapsCall
  public static <T> Future<T> submit(ExecutorService executor, Callable<T> task) {
    return executor.submit(HandOffs.watch(executor, task));
  }
}
