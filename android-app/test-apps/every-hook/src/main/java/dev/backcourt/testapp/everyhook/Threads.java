package dev.backcourt.testapp.everyhook;

import android.os.Looper;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

final class Threads {
  static Object[] handOff(Executor executor, ExecutorService service, ThreadPoolExecutor pool, Runnable work, Callable<String> call) {
    executor.execute(work);
    pool.execute(work);
    return new Object[] {service.submit(work), service.submit(call)};
  }

  static Object[] schedule(ScheduledExecutorService timer, Runnable work, Callable<String> call) {
    return new Object[] {timer.schedule(work, 1, TimeUnit.SECONDS), timer.schedule(call, 1, TimeUnit.SECONDS)};
  }

  @SuppressWarnings("deprecation")
  static void start(android.os.AsyncTask<String, Void, Void> task, Executor executor) {
    task.execute("first");
    task.executeOnExecutor(executor, "second");
  }

  /** A hook is called with a lock held, where ART counts the locks on every path that an exception can take. */
  static String await(Future<String> future) throws Exception {
    synchronized (future) {
      return future.get() + future.get(1, TimeUnit.SECONDS);
    }
  }

  static void rest(Thread other, Object blocker) {
    LockSupport.unpark(other);
    LockSupport.park();
    LockSupport.park(blocker);
    LockSupport.parkNanos(1);
    LockSupport.parkNanos(blocker, 1);
    Looper.loop();
  }

  /** Its last parameters lie in registers that only the range form of a call can name. */
  static long crowded(long a, long b, long c, long d, long e, long f, long g, long h, Executor executor, Runnable work) {
    executor.execute(work);
    return a + b + c + d + e + f + g + h;
  }
}
