package dev.backcourt.testapp.latework.time;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import android.os.SystemClock;
import java.util.Date;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Waits with a time limit. Each runs out once, and is then ended in time by another thread. */
final class Waits {
  private interface Wait {
    Object atMost(long ms) throws Exception;
  }

  private interface ConditionWait {
    boolean atMost(Condition condition, long ms) throws InterruptedException;
  }

  private Waits() {}

  static void start(Journey journey, String way) {
    switch (way) {
      case "object" -> onMonitor(journey);
      case "condition" -> onCondition(journey, (condition, ms) -> condition.await(ms, MILLISECONDS));
      case "condition-nanos" -> onCondition(journey, (condition, ms) -> condition.awaitNanos(MILLISECONDS.toNanos(ms)) > 0);
      case "condition-until" -> onCondition(journey, (condition, ms) -> condition.awaitUntil(new Date(System.currentTimeMillis() + ms)));
      case "latch" -> {
        CountDownLatch latch = new CountDownLatch(1);
        twice(journey, ms -> latch.await(ms, MILLISECONDS), latch::countDown);
      }
      case "semaphore" -> {
        Semaphore semaphore = new Semaphore(0);
        twice(journey, ms -> semaphore.tryAcquire(ms, MILLISECONDS), semaphore::release);
      }
      case "queue" -> {
        BlockingQueue<String> queue = new LinkedBlockingQueue<>();
        twice(journey, ms -> queue.poll(ms, MILLISECONDS), () -> queue.add("item"));
      }
      case "deque" -> {
        LinkedBlockingDeque<String> queue = new LinkedBlockingDeque<>();
        twice(journey, ms -> queue.pollFirst(ms, MILLISECONDS), () -> queue.add("item"));
      }
      case "completion" -> {
        ExecutorCompletionService<String> tasks = new ExecutorCompletionService<>(Runnable::run);
        twice(journey, ms -> tasks.poll(ms, MILLISECONDS) != null, () -> tasks.submit(() -> "result"));
      }
      case "barrier" -> journey.inThread(() -> new CyclicBarrier(2).await(journey.ms(1), MILLISECONDS));
      case "exchanger" -> journey.inThread(() -> new Exchanger<String>().exchange("item", journey.ms(1), MILLISECONDS));
      case "any" -> journey.inThread(() -> Executors.newCachedThreadPool().invokeAny(List.of(new LinkedBlockingQueue<String>()::take), journey.ms(1), MILLISECONDS));
      case "async-task" -> journey.inThread(() -> awaitAsyncTask(journey));
      case "future" -> {
        FutureTask<String> future = new FutureTask<>(() -> "result");
        twice(journey, ms -> future.get(ms, MILLISECONDS), future);
      }
      case "completable-future" -> {
        CompletableFuture<String> future = new CompletableFuture<>();
        twice(journey, ms -> future.get(ms, MILLISECONDS), () -> future.complete("result"));
      }
      case "join" -> {
        Semaphore gate = new Semaphore(0);
        Thread other = journey.inThread(gate::acquire);
        twice(journey, ms -> {
          other.join(ms);
          return !other.isAlive();
        }, gate::release);
      }
      default -> throw journey.unknown();
    }
  }

  @SuppressWarnings("deprecation")
  private static void awaitAsyncTask(Journey journey) throws Exception {
    new android.os.AsyncTask<Void, Void, Void>() {
      @Override
      protected Void doInBackground(Void... nothing) {
        SystemClock.sleep(journey.ms(3));
        return null;
      }
    }.execute().get(journey.ms(1), MILLISECONDS);
  }

  private static void twice(Journey journey, Wait wait, Runnable end) {
    journey.inThread(() -> {
      journey.attempt(() -> journey.mark("got " + wait.atMost(journey.ms(1))));
      journey.after(1, end);
      journey.mark("got " + wait.atMost(journey.ms(5)));
    });
  }

  private static void onMonitor(Journey journey) {
    AtomicBoolean notified = new AtomicBoolean();
    twice(journey, ms -> {
      synchronized (notified) {
        notified.wait(ms);
        return notified.get();
      }
    }, () -> {
      synchronized (notified) {
        notified.set(true);
        notified.notify();
      }
    });
  }

  private static void onCondition(Journey journey, ConditionWait wait) {
    Lock lock = new ReentrantLock();
    Condition condition = lock.newCondition();
    twice(journey, ms -> {
      lock.lock();
      try {
        return wait.atMost(condition, ms);
      } finally {
        lock.unlock();
      }
    }, () -> {
      lock.lock();
      try {
        condition.signal();
      } finally {
        lock.unlock();
      }
    });
  }
}
