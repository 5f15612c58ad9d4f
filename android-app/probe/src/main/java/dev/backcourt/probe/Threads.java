package dev.backcourt.probe;

import android.os.Looper;

/** Tells threads apart, and starts the probe's own, which must not keep the process alive. */
public final class Threads {
  private static final String PREFIX = "backcourt-";

  private Threads() {}

  public static boolean isOwn(Thread thread) {
    return thread.getName().startsWith(PREFIX);
  }

  public static boolean isOnMain() {
    return Looper.getMainLooper().isCurrentThread();
  }

  public static Thread start(String role, Runnable work) {
    Thread thread = new Thread(work, PREFIX + role);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
