package dev.backcourt.probe.time;

import java.util.concurrent.TimeUnit;

/** Apps stop a sleeping thread by interrupting it. This is woken in another way, so that the two can never be confused. */
public final class Sleep extends TimedWait {
  private Sleep(long nanos) {
    super("a sleep", nanos);
  }

  public static void sleep(long nanos) throws InterruptedException {
    Sleep sleep = new Sleep(nanos);
    sleep.begin();
    try {
      if (Thread.interrupted()) throw new InterruptedException();
      synchronized (sleep) {
        while (sleep.remainingNanos() > 0) TimeUnit.NANOSECONDS.timedWait(sleep, sleep.remainingNanos());
      }
    } finally {
      sleep.end();
    }
  }

  /** Keeps an interrupt for later. */
  public static void sleepThroughInterrupts(long nanos) {
    long endNanos = AppClock.nanoTime() + Math.min(nanos, 2 * NEVER_NANOS);
    boolean wasInterrupted = false;
    for (long left = nanos; left > 0; left = endNanos - AppClock.nanoTime()) {
      try {
        sleep(left);
      } catch (InterruptedException interrupt) {
        wasInterrupted = true;
      }
    }
    if (wasInterrupted) Thread.currentThread().interrupt();
  }

  @Override
  protected void wake() {
    notifyAll();
  }
}
