package dev.backcourt.probe;

import android.os.Handler;
import android.os.Looper;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Decides whether the app is idle: nothing in it can move on without a held reply, a timer or the user. */
final class Barrier {
  /** A main thread that reposts work for ever, as an animation may, counts as drained after this many turns. */
  private static final int MAX_TURNS = 50;
  /** Keeps the control line answering while the main thread is blocked. */
  private static final int MAIN_THREAD_WAIT_MS = 500;

  private static final int MAX_PAUSE_MS = 12;

  /** How many looks in a row have found the app busy. */
  private static int busyLooks;

  private Barrier() {}

  /**
   * Returns null once the app is idle, or else what it was still doing after {@code waitMs}.
   *
   * @param held the tags of the attempts whose replies the test is holding
   */
  static String await(Set<String> held, int waitMs) throws InterruptedException {
    long deadline = System.nanoTime() + waitMs * 1000000L;
    while (true) {
      int before = EventLog.SHARED.last();
      // Work passes between the main thread and the others, so one look at each could miss it in transit.
      String busy = look(held);
      if (busy == null) busy = look(held);
      if (busy == null && EventLog.SHARED.last() == before) {
        busyLooks = 0;
        return null;
      }
      if (System.nanoTime() - deadline > 0) return busy == null ? "it keeps logging events" : busy;
      // No callback says that a thread has blocked, so the states are sampled, and less often as the work goes on.
      if (busy != null) Thread.sleep(Math.min(1 + busyLooks++ / 20, MAX_PAUSE_MS));
    }
  }

  private static String look(Set<String> held) throws InterruptedException {
    String busy = Calls.inFlight(held);
    if (busy == null) busy = Queues.busy();
    if (busy == null) busy = AppThreads.busy(Calls.hasUntagged(held));
    if (busy == null && !drainMainLooper()) busy = "its main thread is blocked";
    return busy;
  }

  private static boolean drainMainLooper() throws InterruptedException {
    final Handler handler = new Handler(Looper.getMainLooper());
    final CountDownLatch drained = new CountDownLatch(1);
    handler.post(new Runnable() {
      private int turns;

      @Override
      public void run() {
        if (Looper.myQueue().isIdle() || ++turns == MAX_TURNS) drained.countDown();
        else handler.post(this);
      }
    });
    if (drained.await(MAIN_THREAD_WAIT_MS, TimeUnit.MILLISECONDS)) return true;
    handler.removeCallbacksAndMessages(null);
    return false;
  }
}
