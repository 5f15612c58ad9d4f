package dev.backcourt.probe.time;

import java.util.concurrent.locks.LockSupport;

/** Whoever parks looks at the clock afterwards, so it is enough to unpark. Coroutines keep their delays in this way. */
public final class Park extends TimedWait {
  private Park(long nanos) {
    super("a timer", nanos);
  }

  public static void park(Object blocker, long nanos) {
    if (nanos <= 0) return;
    Park park = new Park(nanos);
    if (!Housekeeping.parksHere(blocker)) park.begin();
    try {
      LockSupport.parkNanos(blocker, nanos);
    } finally {
      park.end();
    }
  }

  @Override
  protected void wake() {
    LockSupport.unpark(thread);
  }
}
