package dev.backcourt.probe.hooks;

import dev.backcourt.probe.Event;
import dev.backcourt.probe.Threads;
import dev.backcourt.probe.idle.VolleyCalls;
import dev.backcourt.probe.time.FutureDelays;
import dev.backcourt.probe.weave.SwapsCall;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Reports each thread that blocks for a request's result, and holds any future's time limit to app time. */
public final class FutureHooks {
  private FutureHooks() {}

  @SwapsCall
  public static <T> T get(Future<T> future) throws InterruptedException, ExecutionException {
    if (!blocksOnRequest(future)) return future.get();
    begin(future).emit();
    try {
      return future.get();
    } finally {
      end(future);
    }
  }

  @SwapsCall
  public static <T> T get(Future<T> future, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    if (!blocksOnRequest(future)) return getInAppTime(future, timeout, unit);
    begin(future).put("timeoutMs", unit.toMillis(timeout)).emit();
    try {
      return future.get(timeout, unit);
    } finally {
      end(future);
    }
  }

  @SwapsCall
  public static long getDelay(ScheduledFuture<?> future, TimeUnit unit) {
    return FutureDelays.of(future, unit);
  }

  private static <T> T getInAppTime(Future<T> future, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return new LimitedWait<T, ExecutionException>("a wait for a future", timeout, unit) {
      @Override
      T block() throws InterruptedException, ExecutionException, TimeoutException {
        return future.get(timeout, unit);
      }
    }.orThrow();
  }

  /** Compared by name, because an app without Volley has futures too. */
  private static boolean blocksOnRequest(Future<?> future) {
    return future.getClass().getName().equals("com.android.volley.toolbox.RequestFuture") && !future.isDone();
  }

  private static Event begin(Future<?> future) {
    VolleyCalls.SOURCE.awaiting(future);
    return new Event("block").put("main", Threads.isOnMain());
  }

  private static void end(Future<?> future) {
    new Event("unblock").put("timedOut", !future.isDone()).emit();
    VolleyCalls.SOURCE.resumed();
  }
}
