package dev.backcourt.probe.idle;

import android.os.HandlerThread;
import android.os.Looper;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** Loopers beside the main one that have a message due. Their threads look asleep until they are scheduled. */
public final class Loopers implements Source {
  public static final Loopers SOURCE = new Loopers();

  /** Those that no HandlerThread runs. */
  private final Map<Looper, Boolean> plain = Collections.synchronizedMap(new WeakHashMap<Looper, Boolean>());

  private final Patience patience = new Patience();

  public void add(Looper looper) {
    if (looper != null) plain.put(looper, true);
  }

  @Override
  public String busy(Look look) {
    for (Thread thread : look.threads()) {
      Looper looper = looperOf(thread);
      if (looper == null || RunningThreads.SOURCE.hasGivenUp(thread)) continue;
      boolean due = !looper.getQueue().isIdle() && isPolling(thread);
      String busy = patience.judge(looper, due ? "thread " + thread.getName() + " has a message due" : null);
      if (busy != null) return busy;
    }
    return null;
  }

  private Looper looperOf(Thread thread) {
    if (thread instanceof HandlerThread) return ((HandlerThread) thread).getLooper();
    for (Looper looper : plain.keySet().toArray(new Looper[0])) if (looper.getThread() == thread) return looper;
    return null;
  }

  /** A message that waits behind a running one is left to that one. */
  private static boolean isPolling(Thread thread) {
    for (StackTraceElement frame : thread.getStackTrace()) if (frame.getMethodName().endsWith("nativePollOnce")) return true;
    return false;
  }
}
