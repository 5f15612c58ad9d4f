package dev.backcourt.probe.idle;

import dev.backcourt.probe.time.ScheduledPools;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Tasks given to an executor whose thread has not woken yet. In that moment no thread state shows any work. */
public final class HandOffs implements Source {
  public static final HandOffs SOURCE = new HandOffs();

  private final Map<Executor, Tasks> executors = new WeakHashMap<>();
  private final Patience patience = new Patience();

  private static final class Tasks {
    final Set<Task> waiting = new HashSet<>();
    int running;
  }

  /** One task on its way. The caller hands over what {@code wrap} returns, and then says what became of it. */
  public final class Task {
    /** Null where the app could tell a wrapped task from its own. */
    private final Tasks tasks;

    private volatile Future<?> future;

    private Task(Tasks tasks) {
      this.tasks = tasks;
    }

    public Runnable wrap(final Runnable work) {
      if (tasks == null || work == null) return work;
      return new Runnable() {
        @Override
        public void run() {
          move(1);
          try {
            work.run();
          } finally {
            move(-1);
          }
        }
      };
    }

    public <T> Callable<T> wrap(final Callable<T> work) {
      if (tasks == null || work == null) return work;
      return new Callable<T>() {
        @Override
        public T call() throws Exception {
          move(1);
          try {
            return work.call();
          } finally {
            move(-1);
          }
        }
      };
    }

    public <F extends Future<?>> F accepted(F promise) {
      future = promise;
      return promise;
    }

    public RuntimeException rejected(RuntimeException refusal) {
      if (tasks != null) move(0);
      return refusal;
    }

    private void move(int running) {
      if (running > 0) RunningThreads.SOURCE.startAfresh(Thread.currentThread());
      synchronized (HandOffs.this) {
        tasks.waiting.remove(this);
        tasks.running += running;
      }
    }
  }

  private HandOffs() {
    try {
      // The platform's own code feeds this one, for a CompletableFuture or a parallel stream.
      executors.put(ForkJoinPool.commonPool(), new Tasks());
    } catch (NoSuchMethodError beforeAndroid7) {
      // Then no app can use it.
    }
  }

  /** @param mayWrap whether the executor keeps the task from the app's sight */
  public Task handOver(Executor given, boolean mayWrap) {
    Executor pool = ScheduledPools.of(given);
    Executor executor = pool == null ? given : pool;
    boolean isRead = hasReadableQueue(executor);
    if (!isRead && !mayWrap) return new Task(null);
    Barrier.moved();
    boolean isCounted = !isRead && !mayDiscard(executor);
    synchronized (this) {
      if (!executors.containsKey(executor)) executors.put(executor, new Tasks());
      Task task = new Task(mayWrap ? executors.get(executor) : null);
      if (isCounted) task.tasks.waiting.add(task);
      return task;
    }
  }

  /** Such a queue may also order or remove tasks by identity. */
  public static boolean hasReadableQueue(Executor executor) {
    if (executor instanceof ForkJoinPool) return true;
    return executor instanceof ThreadPoolExecutor && !(((ThreadPoolExecutor) executor).getQueue() instanceof SynchronousQueue);
  }

  /** A pool that can start no more threads may drop a task without a word. */
  private static boolean mayDiscard(Executor executor) {
    if (!(executor instanceof ThreadPoolExecutor)) return false;
    ThreadPoolExecutor pool = (ThreadPoolExecutor) executor;
    RejectedExecutionHandler policy = pool.getRejectedExecutionHandler();
    if (policy.getClass() == ThreadPoolExecutor.AbortPolicy.class) return false;
    return pool.isShutdown() || pool.getPoolSize() >= pool.getMaximumPoolSize();
  }

  @Override
  public synchronized String busy(Look look) {
    String busy = null;
    for (Map.Entry<Executor, Tasks> entry : executors.entrySet()) {
      Executor executor = entry.getKey();
      boolean starting = hasReadableQueue(executor) ? hasDueTask(executor) : isStarting(executor, entry.getValue());
      String verdict = patience.judge(entry.getValue(), starting ? "an executor has a task to start" : null);
      // Whatever was lost there must not hide the tasks that come after it.
      if (starting && verdict == null) entry.getValue().waiting.clear();
      if (verdict != null) busy = verdict;
    }
    return busy;
  }

  /** A task that waits behind a running one is left to that one. */
  private static boolean isStarting(Executor executor, Tasks tasks) {
    if (executor instanceof ExecutorService && ((ExecutorService) executor).isTerminated()) tasks.waiting.clear();
    boolean due = false;
    for (Iterator<Task> each = tasks.waiting.iterator(); each.hasNext(); ) {
      Future<?> future = each.next().future;
      if (future != null && future.isDone()) each.remove();
      else due |= isDue(future);
    }
    return due && (tasks.running == 0 || executor instanceof ThreadPoolExecutor);
  }

  private static boolean hasDueTask(Executor executor) {
    if (executor instanceof ForkJoinPool) {
      ForkJoinPool pool = (ForkJoinPool) executor;
      return pool.hasQueuedSubmissions() && pool.getActiveThreadCount() < pool.getParallelism();
    }
    ThreadPoolExecutor pool = (ThreadPoolExecutor) executor;
    Runnable next = pool.getQueue().peek();
    return next != null && pool.getActiveCount() < pool.getPoolSize() && isDue(next);
  }

  private static boolean isDue(Object task) {
    return !(task instanceof Delayed) || ((Delayed) task).getDelay(TimeUnit.NANOSECONDS) <= 0;
  }
}
