package dev.backcourt.probe.hooks;

import dev.backcourt.probe.WallClock;
import dev.backcourt.probe.weave.SwapsCall;
import java.util.Collection;
import java.util.Date;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** Waits for another thread give up after their time limit in app time. */
public final class TimeLimitHooks {
  private TimeLimitHooks() {}

  @SwapsCall
  public static void wait(Object monitor, long ms) throws InterruptedException {
    wait(monitor, ms, 0);
  }

  @SwapsCall
  public static void timedWait(TimeUnit unit, Object monitor, long limit) throws InterruptedException {
    long ms = unit.toMillis(limit);
    if (limit > 0) wait(monitor, ms, (int) (unit.toNanos(limit) % 1000000));
  }

  @SwapsCall
  public static void wait(Object monitor, long ms, int nanos) throws InterruptedException {
    // The nanoseconds count too: OkHttp's task runner ends with a wait of under 1 ms, which a run must not pass over.
    long wholeNanos = TimeUnit.MILLISECONDS.toNanos(ms);
    new LimitedWait<Void, RuntimeException>("a wait", Math.max(wholeNanos, wholeNanos + nanos), TimeUnit.NANOSECONDS) {
      @Override
      Void block() throws InterruptedException {
        monitor.wait(ms, nanos);
        return null;
      }
    }.orElse(null);
  }

  @SwapsCall
  public static void join(Thread thread, long ms) throws InterruptedException {
    new LimitedWait<Void, RuntimeException>("a join", ms, TimeUnit.MILLISECONDS) {
      @Override
      Void block() throws InterruptedException {
        thread.join(ms);
        return null;
      }
    }.orElse(null);
  }

  @SwapsCall
  public static boolean await(Condition condition, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<Boolean, RuntimeException>("a wait", limit, unit) {
      @Override
      Boolean block() throws InterruptedException {
        return condition.await(limit, unit);
      }
    }.orElse(false);
  }

  @SwapsCall
  public static boolean awaitUntil(Condition condition, Date end) throws InterruptedException {
    return await(condition, end.getTime() - WallClock.nowMs(), TimeUnit.MILLISECONDS);
  }

  @SwapsCall
  public static long awaitNanos(Condition condition, long nanos) throws InterruptedException {
    return new LimitedWait<Long, RuntimeException>("a wait", nanos, TimeUnit.NANOSECONDS) {
      @Override
      Long block() throws InterruptedException {
        return Math.min(condition.awaitNanos(nanos), leftNanos());
      }
    }.orElse(0L);
  }

  @SwapsCall
  public static boolean await(CountDownLatch latch, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<Boolean, RuntimeException>("a wait for a latch", limit, unit) {
      @Override
      Boolean block() throws InterruptedException {
        return latch.await(limit, unit);
      }
    }.orElse(false);
  }

  @SwapsCall
  public static boolean tryAcquire(Semaphore semaphore, long limit, TimeUnit unit) throws InterruptedException {
    return tryAcquire(semaphore, 1, limit, unit);
  }

  @SwapsCall
  public static boolean tryAcquire(Semaphore semaphore, int permits, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<Boolean, RuntimeException>("a wait for a semaphore", limit, unit) {
      @Override
      Boolean block() throws InterruptedException {
        return semaphore.tryAcquire(permits, limit, unit);
      }
    }.orElse(false);
  }

  @SwapsCall
  public static boolean tryLock(Lock lock, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<Boolean, RuntimeException>("a wait for a lock", limit, unit) {
      @Override
      Boolean block() throws InterruptedException {
        return lock.tryLock(limit, unit);
      }
    }.orElse(false);
  }

  @SwapsCall
  public static <T> T poll(BlockingQueue<T> queue, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<T, RuntimeException>("a wait for a queue", limit, unit) {
      @Override
      T block() throws InterruptedException {
        return queue.poll(limit, unit);
      }
    }.orElse(null);
  }

  @SwapsCall
  public static <T> boolean offer(BlockingQueue<T> queue, T item, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<Boolean, RuntimeException>("a wait for a queue", limit, unit) {
      @Override
      Boolean block() throws InterruptedException {
        return queue.offer(item, limit, unit);
      }
    }.orElse(false);
  }

  @SwapsCall
  public static boolean awaitTermination(ExecutorService executor, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<Boolean, RuntimeException>("a wait for an executor", limit, unit) {
      @Override
      Boolean block() throws InterruptedException {
        return executor.awaitTermination(limit, unit);
      }
    }.orElse(false);
  }

  @SwapsCall
  public static <T> T pollFirst(BlockingDeque<T> queue, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<T, RuntimeException>("a wait for a queue", limit, unit) {
      @Override
      T block() throws InterruptedException {
        return queue.pollFirst(limit, unit);
      }
    }.orElse(null);
  }

  @SwapsCall
  public static <T> T pollLast(BlockingDeque<T> queue, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<T, RuntimeException>("a wait for a queue", limit, unit) {
      @Override
      T block() throws InterruptedException {
        return queue.pollLast(limit, unit);
      }
    }.orElse(null);
  }

  @SwapsCall
  public static <T> Future<T> poll(CompletionService<T> tasks, long limit, TimeUnit unit) throws InterruptedException {
    return new LimitedWait<Future<T>, RuntimeException>("a wait for a task", limit, unit) {
      @Override
      Future<T> block() throws InterruptedException {
        return tasks.poll(limit, unit);
      }
    }.orElse(null);
  }

  @SwapsCall
  public static <T> T invokeAny(ExecutorService executor, Collection<? extends Callable<T>> tasks, long limit, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return new LimitedWait<T, ExecutionException>("a wait for a task", limit, unit) {
      @Override
      T block() throws InterruptedException, ExecutionException, TimeoutException {
        return executor.invokeAny(tasks, limit, unit);
      }
    }.orThrow();
  }

  @SwapsCall
  public static int await(CyclicBarrier barrier, long limit, TimeUnit unit)
      throws InterruptedException, BrokenBarrierException, TimeoutException {
    return new LimitedWait<Integer, BrokenBarrierException>("a wait at a barrier", limit, unit) {
      @Override
      Integer block() throws InterruptedException, BrokenBarrierException, TimeoutException {
        return barrier.await(limit, unit);
      }
    }.orThrow();
  }

  @SwapsCall
  public static <T> T exchange(Exchanger<T> exchanger, T item, long limit, TimeUnit unit)
      throws InterruptedException, TimeoutException {
    return new LimitedWait<T, RuntimeException>("a wait for an exchange", limit, unit) {
      @Override
      T block() throws InterruptedException, TimeoutException {
        return exchanger.exchange(item, limit, unit);
      }
    }.orThrow();
  }

  @SuppressWarnings("deprecation")
  @SwapsCall
  public static <T> T get(android.os.AsyncTask<?, ?, T> task, long limit, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return new LimitedWait<T, ExecutionException>("a wait for a task", limit, unit) {
      @Override
      T block() throws InterruptedException, ExecutionException, TimeoutException {
        return task.get(limit, unit);
      }
    }.orThrow();
  }
}
