package dev.backcourt.probe;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;

/** The requests that have not ended. They are keyed by identity, since an app's request may define equality. */
public final class Calls {
  private static final Map<Object, Call> open = new IdentityHashMap<>();
  private static final ThreadLocal<Call> current = new ThreadLocal<>();
  private static int lastId;

  private Calls() {}

  /** A request object that is queued again counts as a new request. */
  public static synchronized Call begin(Object request, Queues.Queue queue) {
    Call call = new Call(++lastId, queue);
    open.put(request, call);
    return call;
  }

  public static synchronized Call find(Object request) {
    return open.get(request);
  }

  public static synchronized void end(Object request) {
    open.remove(request);
  }

  /** The request that this thread is fetching, or null. */
  public static Call current() {
    return current.get();
  }

  public static void setCurrent(Call call) {
    current.set(call);
  }

  /** Says which request can still move without the test's help, or returns null. */
  public static synchronized String inFlight(Set<String> held) {
    boolean anyHeld = false;
    Call waiting = null;
    for (Call call : open.values()) {
      String tag = call.attemptTag;
      if (tag != null && held.contains(tag)) {
        anyHeld = true;
      } else if (tag != null && call.attemptThread.getState() == Thread.State.RUNNABLE) {
        return describe(call);
      } else if (!call.waitsForEqual && (call.taken || call.queue.isRunning())) {
        waiting = call;
        if (held.isEmpty()) break;
      }
    }
    // With a reply held, the rest may be behind it: on a token refresh, say, or for a free thread.
    return waiting == null || anyHeld || hasUntagged(held) ? null : describe(waiting);
  }

  /** The harness lists a held request that bypassed Volley as an empty tag. */
  public static boolean hasUntagged(Set<String> held) {
    return held.contains("");
  }

  private static String describe(Call call) {
    return "request " + call.id + " is in flight";
  }
}
