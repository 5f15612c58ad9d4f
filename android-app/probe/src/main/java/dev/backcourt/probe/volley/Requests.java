package dev.backcourt.probe.volley;

import dev.backcourt.probe.Call;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;

/** Volley's requests that have not ended. They are keyed by identity, since an app's request may define equality. */
public final class Requests {
  private static final Map<Object, VolleyCall> open = new IdentityHashMap<>();

  private Requests() {}

  /** A request object that is queued again counts as a new request. */
  public static synchronized void begin(Object request, VolleyCall call) {
    open.put(request, call);
  }

  public static synchronized VolleyCall find(Object request) {
    return open.get(request);
  }

  public static synchronized void end(Object request) {
    VolleyCall call = open.remove(request);
    if (call != null) call.endAttempt();
  }

  /**
   * Says which request can still move without the test's help, or returns null.
   *
   * @param isAnyWaiting whether a thread that requests need is let pass, since it waits for time
   */
  public static synchronized String inFlight(Set<String> held, boolean isAnyWaiting) {
    VolleyCall waiting = null;
    for (VolleyCall call : open.values()) {
      String tag = call.attemptTag;
      if (tag != null && held.contains(tag)) continue;
      if (tag != null && call.attemptThread.getState() == Thread.State.RUNNABLE) {
        return describe(call);
      } else if (!call.waitsForEqual && (call.taken || call.queue.isRunning())) {
        waiting = call;
        if (held.isEmpty() && !isAnyWaiting) break;
      }
    }
    // With a reply held, the rest may be behind it: on a token refresh, say, or for a free thread.
    return waiting == null || isAnyWaiting || Call.isAnyHeld(held) ? null : describe(waiting);
  }

  private static String describe(VolleyCall call) {
    return "request " + call.id + " is in flight";
  }
}
