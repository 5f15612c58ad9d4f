package dev.backcourt.probe.idle;

import android.os.Handler;
import android.os.Looper;
import android.view.Choreographer;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Work that waits for the display, as Compose's does. No public call tells of it, so some frames are let pass. */
final class Frames implements Runnable, Choreographer.FrameCallback {
  /** One runs what was waiting, and the next lays out what that changed. */
  private static final int COUNT = 2;
  /** A main thread that takes longer is found to be blocked. */
  private static final int WAIT_MS = 500;

  private final CountDownLatch left = new CountDownLatch(COUNT);

  private Frames() {}

  static void letPass() throws InterruptedException {
    Frames frames = new Frames();
    new Handler(Looper.getMainLooper()).post(frames);
    frames.left.await(WAIT_MS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void run() {
    Choreographer.getInstance().postFrameCallback(this);
  }

  @Override
  public void doFrame(long timeNanos) {
    left.countDown();
    if (left.getCount() > 0) run();
  }
}
