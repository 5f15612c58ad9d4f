package dev.backcourt.probe.idle;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.okhttp.Bodies;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * Threads inside an HTTP client that has no source of its own. The server sees no exchange while the client is still
 * connecting, and none once it has written the reply.
 */
public final class UnhookedCalls implements Source {
  public static final UnhookedCalls SOURCE = new UnhookedCalls();

  private final Map<Thread, Boolean> clients = Collections.synchronizedMap(new WeakHashMap<Thread, Boolean>());

  /** A minified client has no name to be known by, but it asks for the proxy on the thread that will use the socket. */
  public void connectingToMock() {
    clients.put(Thread.currentThread(), true);
  }

  @Override
  public String busy(Look look) {
    for (Thread thread : look.threads()) {
      if (look.goal.isRest && isInApache(look.stackOf(thread))) return "thread " + thread.getName() + " is in Apache's client, whose timeouts take real time";
    }
    // The harness lists a held request that no adapter has tagged as an empty tag.
    if (look.goal.held.contains("")) return null;
    for (Thread thread : look.threads()) {
      if (Call.isAttempting(thread)) continue;
      if (isFetching(thread, look.stackOf(thread)) && !isReadingBody(thread)) return "thread " + thread.getName() + " is in an HTTP call";
    }
    return null;
  }

  /** A body is read after its attempt has ended, but its client's own source still answers for it. */
  private static boolean isReadingBody(Thread thread) {
    return Bodies.isReading(thread) || ConnectionCalls.SOURCE.hasInside(thread) || Streams.SOURCE.isReading(thread);
  }

  private static boolean isInApache(StackTraceElement[] stack) {
    if (stack != null) for (StackTraceElement frame : stack) if (frame.getClassName().startsWith("org.apache.http.")) return true;
    return false;
  }

  private boolean isFetching(Thread thread, StackTraceElement[] stack) {
    if (stack == null) return false;
    boolean inClient = false;
    for (StackTraceElement frame : stack) {
      String type = frame.getClassName();
      if (type.equals("com.android.volley.NetworkDispatcher")) return false;
      inClient |= type.contains("okhttp") || type.startsWith("org.apache.http.");
      inClient |= type.contains("Socket") && clients.containsKey(thread);
    }
    return inClient;
  }
}
