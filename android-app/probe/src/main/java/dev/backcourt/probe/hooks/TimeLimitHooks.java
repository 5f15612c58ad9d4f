package dev.backcourt.probe.hooks;

import dev.backcourt.probe.WallClock;
import dev.backcourt.probe.time.TimedWait;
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
    TimedWait wait = TimedWait.begin("a wait", Math.max(wholeNanos, wholeNanos + nanos));
    try {
      monitor.wait(ms, nanos);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static void join(Thread thread, long ms) throws InterruptedException {
    TimedWait wait = TimedWait.begin("a join", TimeUnit.MILLISECONDS.toNanos(ms));
    try {
      thread.join(ms);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static boolean await(Condition condition, long limit, TimeUnit unit) throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait", unit.toNanos(limit));
    try {
      return condition.await(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return false;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static boolean awaitUntil(Condition condition, Date end) throws InterruptedException {
    return await(condition, end.getTime() - WallClock.nowMs(), TimeUnit.MILLISECONDS);
  }

  @SwapsCall
  public static long awaitNanos(Condition condition, long nanos) throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait", nanos);
    try {
      return Math.min(condition.awaitNanos(nanos), wait.leftNanos());
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return 0;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static boolean await(CountDownLatch latch, long limit, TimeUnit unit) throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait for a latch", unit.toNanos(limit));
    try {
      return latch.await(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return false;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static boolean tryAcquire(Semaphore semaphore, long limit, TimeUnit unit) throws InterruptedException {
    return tryAcquire(semaphore, 1, limit, unit);
  }

  @SwapsCall
  public static boolean tryAcquire(Semaphore semaphore, int permits, long limit, TimeUnit unit) throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait for a semaphore", unit.toNanos(limit));
    try {
      return semaphore.tryAcquire(permits, limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return false;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static boolean tryLock(Lock lock, long limit, TimeUnit unit) throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait for a lock", unit.toNanos(limit));
    try {
      return lock.tryLock(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return false;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static <T> T poll(BlockingQueue<T> queue, long limit, TimeUnit unit) throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait for a queue", unit.toNanos(limit));
    try {
      return queue.poll(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return null;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static <T> boolean offer(BlockingQueue<T> queue, T item, long limit, TimeUnit unit) throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait for a queue", unit.toNanos(limit));
    try {
      return queue.offer(item, limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return false;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static boolean awaitTermination(ExecutorService executor, long limit, TimeUnit unit) throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait for an executor", unit.toNanos(limit));
    try {
      return executor.awaitTermination(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return false;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static <T> T pollFirst(BlockingDeque<T> queue, long limit, TimeUnit unit)
      throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait for a queue", unit.toNanos(limit));
    try {
      return queue.pollFirst(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return null;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static <T> T pollLast(BlockingDeque<T> queue, long limit, TimeUnit unit)
      throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait for a queue", unit.toNanos(limit));
    try {
      return queue.pollLast(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return null;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static <T> Future<T> poll(CompletionService<T> tasks, long limit, TimeUnit unit)
      throws InterruptedException {
    TimedWait wait = TimedWait.begin("a wait for a task", unit.toNanos(limit));
    try {
      return tasks.poll(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      return null;
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static <T> T invokeAny(ExecutorService executor, Collection<? extends Callable<T>> tasks, long limit, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    TimedWait wait = TimedWait.begin("a wait for a task", unit.toNanos(limit));
    try {
      return executor.invokeAny(tasks, limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      throw new TimeoutException();
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static int await(CyclicBarrier barrier, long limit, TimeUnit unit)
      throws InterruptedException, BrokenBarrierException, TimeoutException {
    TimedWait wait = TimedWait.begin("a wait at a barrier", unit.toNanos(limit));
    try {
      return barrier.await(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      throw new TimeoutException();
    } finally {
      wait.end();
    }
  }

  @SwapsCall
  public static <T> T exchange(Exchanger<T> exchanger, T item, long limit, TimeUnit unit)
      throws InterruptedException, TimeoutException {
    TimedWait wait = TimedWait.begin("a wait for an exchange", unit.toNanos(limit));
    try {
      return exchanger.exchange(item, limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      throw new TimeoutException();
    } finally {
      wait.end();
    }
  }

  @SuppressWarnings("deprecation")
  @SwapsCall
  public static <T> T get(android.os.AsyncTask<?, ?, T> task, long limit, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    TimedWait wait = TimedWait.begin("a wait for a task", unit.toNanos(limit));
    try {
      return task.get(limit, unit);
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      throw new TimeoutException();
    } finally {
      wait.end();
    }
  }
}
