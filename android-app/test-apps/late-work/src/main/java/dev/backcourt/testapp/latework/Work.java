package dev.backcourt.testapp.latework;

import android.os.SystemClock;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Work that idle has to wait for, or must not. */
final class Work {
  private final List<Executor> schedulers;
  private volatile boolean released;

  /** @param names of schedulers, with commas between them */
  Work(String names) {
    schedulers = List.of(Arrays.stream(names.split(",")).map(Schedulers::create).toArray(Executor[]::new));
  }

  void hop(int hops, Runnable last) {
    schedulers.get(hops % schedulers.size()).execute(hops == 0 ? last : () -> hop(hops - 1, last));
  }

  void computeUntilReleased() {
    schedulers.get(0).execute(() -> {
      while (!released) SystemClock.uptimeMillis();
    });
  }

  /** The second task is queued first, so the thread has no rest between the two. */
  void computeAgain(long ms, Runnable last) {
    schedulers.get(0).execute(() -> {
      for (long end = SystemClock.uptimeMillis() + ms; SystemClock.uptimeMillis() < end; ) released = true;
      last.run();
    });
    released = true;
  }

  /** Leaves four executors with a task each that will never run: cancelled, rejected, discarded and drained. */
  static void loseTasks() {
    Semaphore gate = new Semaphore(0);
    ExecutorService cancelling = Executors.newSingleThreadExecutor();
    ExecutorService drained = Executors.newSingleThreadExecutor();
    ExecutorService rejecting = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new SynchronousQueue<>());
    ExecutorService discarding =
        new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new SynchronousQueue<>(), new ThreadPoolExecutor.DiscardPolicy());
    for (Executor executor : List.of(cancelling, drained, rejecting, discarding)) executor.execute(gate::acquireUninterruptibly);
    cancelling.submit(() -> {}).cancel(false);
    discarding.execute(() -> {});
    drained.execute(() -> {});
    drained.shutdownNow();
    try {
      rejecting.execute(() -> {});
    } catch (RejectedExecutionException expected) {
      gate.release(4);
    }
  }
}
