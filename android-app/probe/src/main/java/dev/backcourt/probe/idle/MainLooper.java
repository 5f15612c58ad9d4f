package dev.backcourt.probe.idle;

import android.os.Handler;
import android.os.Looper;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The main looper, which is asked by a message that goes round until nothing else is due. */
final class MainLooper implements Source {
  /** A few slow messages in a row are always waited for. It takes this many to look like an animation that never ends. */
  private static final int MANY_TURNS = 50;
  /** These two keep the control line answering while the main thread is restless, and while it is blocked. */
  private static final long DRAIN_NANOS = 25000000;

  private static final int WAIT_MS = 500;

  private final Patience patience = new Patience();
  /** Since the queue was last found empty. Only the main thread writes it. */
  private volatile int turns;

  @Override
  public String busy(Look look) throws InterruptedException {
    if (look.goal.excusesMainThread()) return null;
    final Handler handler = new Handler(Looper.getMainLooper());
    final CountDownLatch answered = new CountDownLatch(1);
    final long startedAt = System.nanoTime();
    handler.post(new Runnable() {
      @Override
      public void run() {
        Frames.note();
        turns = Looper.myQueue().isIdle() ? 0 : turns + 1;
        if (turns == 0 || System.nanoTime() - startedAt > DRAIN_NANOS) answered.countDown();
        else handler.post(this);
      }
    });
    if (!answered.await(WAIT_MS, TimeUnit.MILLISECONDS)) {
      handler.removeCallbacksAndMessages(null);
      return "its main thread is blocked";
    }
    String busy = turns == 0 ? null : "its main thread keeps posting messages";
    return busy != null && turns < MANY_TURNS ? busy : patience.judge(this, busy);
  }
}
