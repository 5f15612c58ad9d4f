package dev.backcourt.probe.idle;

import java.util.Map;
import java.util.WeakHashMap;

/**
 * Threads that the app's own code parks and wakes. Every coroutine dispatcher with threads of its own does that, as do
 * {@code delay} and {@code runBlocking}, so they are seen under whatever names a minifier gave them.
 */
public final class Dispatchers implements Source {
  public static final Dispatchers SOURCE = new Dispatchers();

  private final Map<Thread, Sleep> sleeps = new WeakHashMap<>();
  private final Patience patience = new Patience();

  private static final class Sleep {
    boolean parked;
    boolean woken;
    long sinceNanos;
    long forNanos;
  }

  public synchronized void waking(Thread thread) {
    Barrier.moved();
    sleepOf(thread).woken = true;
  }

  /**
   * Returns whether to park. A lock may have used up the permit of an earlier wake, and the thread would then sleep while
   * it counts as woken. Any park may return early, so it does.
   */
  public synchronized boolean parking(long nanos) {
    Sleep sleep = sleepOf(Thread.currentThread());
    sleep.parked = true;
    sleep.sinceNanos = System.nanoTime();
    sleep.forNanos = nanos;
    return !sleep.woken;
  }

  public synchronized void resumed() {
    Sleep sleep = sleepOf(Thread.currentThread());
    sleep.parked = false;
    sleep.woken = false;
  }

  /** {@code runBlocking} parks for centuries when it has no timer of its own. */
  synchronized boolean isParkedForGood(Thread thread) {
    Sleep sleep = sleeps.get(thread);
    return sleep != null && sleep.parked && sleep.forNanos > Long.MAX_VALUE / 4;
  }

  private Sleep sleepOf(Thread thread) {
    if (!sleeps.containsKey(thread)) sleeps.put(thread, new Sleep());
    return sleeps.get(thread);
  }

  @Override
  public synchronized String busy(Look look) {
    for (Map.Entry<Thread, Sleep> entry : sleeps.entrySet()) {
      Sleep sleep = entry.getValue();
      if (!sleep.parked) continue;
      boolean due = sleep.woken || System.nanoTime() - sleep.sinceNanos >= sleep.forNanos;
      String busy = patience.judge(sleep, due ? "thread " + entry.getKey().getName() + " is waking" : null);
      if (busy != null) return busy;
    }
    return null;
  }
}
