package dev.backcourt.probe.hooks;

import android.os.Looper;
import dev.backcourt.probe.WallClock;
import dev.backcourt.probe.idle.Dispatchers;
import dev.backcourt.probe.idle.Loopers;
import dev.backcourt.probe.time.Park;
import dev.backcourt.probe.weave.SwapsStaticCall;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Lets the barrier see the threads that wait for work outside any executor. */
public final class WaitHooks {
  private WaitHooks() {}

  @SwapsStaticCall(Looper.class)
  public static void loop() {
    Loopers.SOURCE.add(Looper.myLooper());
    Looper.loop();
  }

  @SwapsStaticCall(LockSupport.class)
  public static void unpark(Thread thread) {
    if (thread != null) Dispatchers.SOURCE.waking(thread);
    LockSupport.unpark(thread);
  }

  @SwapsStaticCall(LockSupport.class)
  public static void parkNanos(long nanos) {
    parkNanos(null, nanos);
  }

  @SwapsStaticCall(LockSupport.class)
  public static void parkNanos(Object blocker, long nanos) {
    if (Dispatchers.SOURCE.parking(nanos)) Park.park(blocker, nanos);
    Dispatchers.SOURCE.resumed();
  }

  @SwapsStaticCall(LockSupport.class)
  public static void parkUntil(long wallMs) {
    parkUntil(null, wallMs);
  }

  @SwapsStaticCall(LockSupport.class)
  public static void parkUntil(Object blocker, long wallMs) {
    parkNanos(blocker, TimeUnit.MILLISECONDS.toNanos(Math.max(wallMs, 0) - WallClock.nowMs()));
  }

  @SwapsStaticCall(LockSupport.class)
  public static void park() {
    park(null);
  }

  @SwapsStaticCall(LockSupport.class)
  public static void park(Object blocker) {
    if (Dispatchers.SOURCE.parking(Long.MAX_VALUE)) LockSupport.park(blocker);
    Dispatchers.SOURCE.resumed();
  }
}
