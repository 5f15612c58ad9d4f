package dev.backcourt.probe.idle;

import android.os.Handler;
import android.os.Looper;
import android.view.Choreographer;
import java.lang.reflect.Field;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Work that waits for the next frame, as Compose's does. An animation asks for frames without end, so only a few are let pass. */
public final class Frames {
  /** One runs what was waiting, and the next lays out what that changed. */
  static final int UNSEEN = 2;
  /** Where it can be seen that one is due, only an animation pays for these. */
  private static final int MOST_SEEN = 16;
  /** A main thread that takes longer is found to be blocked. */
  private static final int WAIT_MS = 500;

  /** Null on real Android, which hides it from apps. */
  private static volatile Field scheduled;

  private static volatile boolean wasDue;
  /** Frames were still due after as many as are let pass, and have been ever since. */
  private static boolean isAnimating;

  private Frames() {}

  /** For a device that lets the probe see whether a frame is due. */
  public static void watch() {
    try {
      Field field = Choreographer.class.getDeclaredField("mFrameScheduled");
      field.setAccessible(true);
      scheduled = field;
    } catch (NoSuchFieldException hidden) {
      // Frames are then let pass unseen.
    }
  }

  /** Call on the main thread in each look, so that a frame which comes between two of them is not missed. */
  static void note() {
    try {
      if (scheduled != null && scheduled.getBoolean(Choreographer.getInstance())) wasDue = true;
    } catch (IllegalAccessException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** Whether a look that found nothing is to be repeated after one more frame. */
  static boolean isAwaited(int passed, Goal goal) {
    boolean due = wasDue;
    wasDue = false;
    if (scheduled == null) return passed < UNSEEN;
    isAnimating = due && (isAnimating || passed >= MOST_SEEN);
    // Time is run in many steps, and a spinner must not make each of them long.
    return due && passed < (goal.isRest && isAnimating ? UNSEEN : MOST_SEEN);
  }

  static void letOnePass() throws InterruptedException {
    final CountDownLatch passed = new CountDownLatch(1);
    new Handler(Looper.getMainLooper()).post(new Runnable() {
      @Override
      public void run() {
        Choreographer.getInstance().postFrameCallback(new Choreographer.FrameCallback() {
          @Override
          public void doFrame(long timeNanos) {
            passed.countDown();
          }
        });
      }
    });
    passed.await(WAIT_MS, TimeUnit.MILLISECONDS);
  }
}
