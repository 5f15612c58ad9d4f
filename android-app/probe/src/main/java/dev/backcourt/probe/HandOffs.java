package dev.backcourt.probe;

import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Tasks given to an executor whose thread has not woken yet. In that moment no thread state shows any work. */
public final class HandOffs {
  private static final Map<Executor, Counts> executors = new WeakHashMap<>();

  private static final class Counts {
    int waiting;
    int running;
  }

  private HandOffs() {}

  public static Runnable watch(Executor executor, final Runnable task) {
    final Counts counts = task == null ? null : count(executor);
    if (counts == null) return task;
    return new Runnable() {
      @Override
      public void run() {
        move(counts, -1, 1);
        try {
          task.run();
        } finally {
          move(counts, 0, -1);
        }
      }
    };
  }

  public static <T> Callable<T> watch(Executor executor, final Callable<T> task) {
    final Counts counts = task == null ? null : count(executor);
    if (counts == null) return task;
    return new Callable<T>() {
      @Override
      public T call() throws Exception {
        move(counts, -1, 1);
        try {
          return task.call();
        } finally {
          move(counts, 0, -1);
        }
      }
    };
  }

  /** An executor that is about to start a task, or null. A task that waits behind a running one is left to that one. */
  static synchronized Executor notStarted() {
    for (Map.Entry<Executor, Counts> entry : executors.entrySet()) {
      Executor executor = entry.getKey();
      Counts counts = entry.getValue();
      boolean starting = counts == null
          ? hasDueTask((ThreadPoolExecutor) executor)
          : counts.waiting > 0 && (counts.running == 0 || executor instanceof ThreadPoolExecutor);
      if (starting) return executor;
    }
    return null;
  }

  static synchronized void forget(Object executor) {
    executors.remove(executor);
  }

  /**
   * Returns counts only where a wrapped task cannot be told from the app's own. A pool's queue may
   * order or remove tasks by identity, so it is read instead; other executors are the app's own code.
   */
  private static synchronized Counts count(Executor executor) {
    boolean isPool = executor instanceof ThreadPoolExecutor;
    if (isPool && !(((ThreadPoolExecutor) executor).getQueue() instanceof SynchronousQueue)) {
      executors.put(executor, null);
      return null;
    }
    if (executor == null || !executor.getClass().getName().startsWith("java.util.concurrent.")) return null;
    if (executors.get(executor) == null) executors.put(executor, new Counts());
    Counts counts = executors.get(executor);
    counts.waiting++;
    return counts;
  }

  private static synchronized void move(Counts counts, int waiting, int running) {
    counts.waiting += waiting;
    counts.running += running;
  }

  private static boolean hasDueTask(ThreadPoolExecutor pool) {
    Runnable next = pool.getQueue().peek();
    if (next == null || pool.getActiveCount() >= pool.getPoolSize()) return false;
    return !(next instanceof Delayed) || ((Delayed) next).getDelay(TimeUnit.MILLISECONDS) <= 0;
  }
}
