package dev.backcourt.probe.idle;

import dev.backcourt.probe.streams.Reader;
import dev.backcourt.probe.urlconnection.ConnectionCall;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/** HttpURLConnection has no threads of its own, so a call moves only while one of the app's is inside it. */
public final class ConnectionCalls implements Source {
  public static final ConnectionCalls SOURCE = new ConnectionCalls();

  /** A body can be read for as long as the app keeps it. */
  private final Set<ConnectionCall> calls = Collections.newSetFromMap(new WeakHashMap<ConnectionCall, Boolean>());

  public synchronized void add(ConnectionCall call) {
    calls.add(call);
  }

  synchronized boolean hasInside(Thread thread) {
    for (ConnectionCall call : calls) if (call.isWorkingOn(thread)) return true;
    return false;
  }

  /** Null unless that attempt's body is open. */
  synchronized Reader readerOf(String tag) {
    for (ConnectionCall call : calls) if (call.tag().equals(tag)) return call.reader();
    return null;
  }

  @Override
  public synchronized String busy(Look look) {
    for (ConnectionCall call : calls) {
      Reader reader = call.reader();
      if (reader != null && reader.isInside() && look.goal.streams.has(call.tag())) continue;
      if (call.isWorking() && !look.goal.held.contains(call.tag())) return "request " + call.id + " is in flight";
    }
    return null;
  }
}
