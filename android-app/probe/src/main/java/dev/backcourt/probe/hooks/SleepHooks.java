package dev.backcourt.probe.hooks;

import android.os.SystemClock;
import dev.backcourt.probe.time.Sleep;
import dev.backcourt.probe.weave.SwapsCall;
import dev.backcourt.probe.weave.SwapsStaticCall;
import java.util.concurrent.TimeUnit;

/** Sleeps last for their length in app time. One of no length, or of a wrong one, is left to the platform. */
public final class SleepHooks {
  private SleepHooks() {}

  @SwapsStaticCall(Thread.class)
  public static void sleep(long ms) throws InterruptedException {
    if (ms <= 0) Thread.sleep(ms);
    else Sleep.sleep(TimeUnit.MILLISECONDS.toNanos(ms));
  }

  @SwapsStaticCall(Thread.class)
  public static void sleep(long ms, int nanos) throws InterruptedException {
    if (ms <= 0 || nanos < 0 || nanos > 999999) Thread.sleep(ms, nanos);
    else sleep(nanos == 0 || ms == Long.MAX_VALUE ? ms : ms + 1);
  }

  @SwapsCall
  public static void sleep(TimeUnit unit, long length) throws InterruptedException {
    if (length > 0) Sleep.sleep(unit.toNanos(length));
  }

  /** A class of its own, since a hook has the signature of the method that it stands for. */
  public static final class Uninterrupted {
    private Uninterrupted() {}

    @SwapsStaticCall(SystemClock.class)
    public static void sleep(long ms) {
      if (ms <= 0) SystemClock.sleep(ms);
      else Sleep.sleepThroughInterrupts(TimeUnit.MILLISECONDS.toNanos(ms));
    }
  }
}
