package dev.backcourt.probe.idle;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.EventLog;
import dev.backcourt.probe.okhttp.Bodies;
import dev.backcourt.probe.streams.Duplex;
import dev.backcourt.probe.streams.Reader;
import dev.backcourt.probe.time.TimedWait;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.json.JSONArray;
import org.json.JSONException;
import org.json.JSONObject;

/**
 * Event streams, WebSockets and HTTP/2 connections. One is quiet when its reader has taken all that the server wrote, and
 * has come back for more. It is never given up on, since a message that nobody has handled must not pass for handled.
 */
public final class Streams implements Source {
  public static final Streams SOURCE = new Streams();

  private final List<Duplex> connections = new CopyOnWriteArrayList<>();

  public void add(Duplex connection) {
    connections.add(connection);
  }

  boolean isReading(Thread thread) {
    for (Duplex connection : connections) if (connection.reader.isInside(thread)) return true;
    return false;
  }

  @Override
  public String busy(Look look) {
    try {
      for (Iterator<String> tags = look.goal.streams.keys(); tags.hasNext(); ) {
        String busy = judgeEventStream(tags.next(), look.goal);
        if (busy != null) return busy;
      }
      return countConnections(look);
    } catch (JSONException malformed) {
      throw new IllegalArgumentException(malformed);
    }
  }

  private static String judgeEventStream(String tag, Goal goal) throws JSONException {
    if (!tag.startsWith(EventLog.SHARED.run() + ".")) return null;
    JSONObject sent = goal.streams.getJSONObject(tag);
    String name = "the event stream " + sent.getString("url");
    boolean hasEnded = sent.getBoolean("hasEnded");
    Reader reader = Bodies.readerOf(tag);
    if (reader == null) reader = ConnectionCalls.SOURCE.readerOf(tag);
    if (reader == null) return hasEnded ? null : name + " is open at the server, and no call is reading it";
    long unread = sent.getLong("bytes") - reader.bytes();
    if (reader.isInside()) return unread == 0 && !hasEnded ? null : name + " is in flight";
    if (unread == 0 && (reader.thread() == null || reader.hasLeft())) return null;
    if (mayWait(reader, goal)) return null;
    return unread > 0 ? "it has not read " + unread + " bytes of " + name : notBack(reader, name);
  }

  /** The server's counts are the harness's to compare, since nothing here says which of its connections is which. */
  private String countConnections(Look look) throws JSONException {
    JSONArray counts = new JSONArray();
    for (Duplex connection : connections) {
      if (connection.isClosed()) {
        connections.remove(connection);
        continue;
      }
      Reader reader = connection.reader;
      JSONObject count = new JSONObject().put("written", connection.written());
      long read = reader.bytes();
      if (reader.isInside()) count.put("read", read);
      // After the server's close frame OkHttp reads no more, but keeps the socket until the app closes its side too.
      else if (!reader.hasLeft() && !mayWait(reader, look.goal)) return notBack(reader, connection.protocol());
      counts.put(count);
    }
    boolean hasMoved = look.isSecond && !counts.toString().equals(look.goal.connections.toString());
    look.goal.connections = counts;
    return hasMoved ? "its connections keep moving" : null;
  }

  /** Whether a reader that is elsewhere may be waiting for time or for a held reply. If it runs, other sources see that. */
  private static boolean mayWait(Reader reader, Goal goal) {
    Thread thread = reader.thread();
    return goal.excusesWait() || (Call.isAnyHeld(goal.held) && (thread == null || !TimedWait.isSleeping(thread)));
  }

  private static String notBack(Reader reader, String name) {
    Thread thread = reader.thread();
    if (thread == null) return "nothing reads " + name;
    return "thread " + thread.getName() + " has not come back to read " + name + ", so a message may be unhandled";
  }
}
