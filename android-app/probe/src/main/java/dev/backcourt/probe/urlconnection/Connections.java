package dev.backcourt.probe.urlconnection;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Probe;
import java.net.HttpURLConnection;
import java.net.ResponseCache;
import java.net.URLConnection;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** The connections that the app has opened to the mock. One becomes a call when it is first used. */
public final class Connections {
  /** No value may refer to its connection, or that would never be collected. */
  private static final Map<URLConnection, Opened> opened = Collections.synchronizedMap(new WeakHashMap<URLConnection, Opened>());

  private static final class Opened {
    /** A connection keeps the cache that was installed when it was opened. */
    final ResponseCache cache = ResponseCache.getDefault();

    final ReadTimeout timeout = new ReadTimeout();
    volatile ConnectionCall call;
    volatile boolean isCarrier;
  }

  private Connections() {}

  public static void follow(URLConnection connection) {
    if (isAndroids(connection)) opened.put(connection, new Opened());
  }

  public static boolean isFollowed(URLConnection connection) {
    return entryOf(connection) != null;
  }

  /** Null unless the connection has been used. */
  public static ConnectionCall find(URLConnection connection) {
    Opened entry = entryOf(connection);
    return entry == null ? null : entry.call;
  }

  /** Call just before the connection is used. Null if it is not followed, or only carries another client's attempt. */
  public static ConnectionCall use(URLConnection connection) {
    Opened entry = entryOf(connection);
    if (entry == null || entry.isCarrier) return null;
    if (entry.call != null) return entry.call;
    try {
      if (isCallOfItsOwn(connection)) entry.call = ConnectionCall.begin((HttpURLConnection) connection, entry.cache, entry.timeout);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
    entry.isCarrier = entry.call == null;
    return entry.call;
  }

  /** Null if it is not followed. */
  public static ReadTimeout timeoutOf(URLConnection connection) {
    Opened entry = entryOf(connection);
    return entry == null ? null : entry.timeout;
  }

  private static Opened entryOf(URLConnection connection) {
    return isAndroids(connection) ? opened.get(connection) : null;
  }

  /** A monitoring library's wrapper may claim to equal the connection that it wraps, so it must not be looked up. */
  private static boolean isAndroids(URLConnection connection) {
    return connection instanceof HttpURLConnection && connection.getClass().getName().startsWith("com.android.okhttp.");
  }

  private static boolean isCallOfItsOwn(URLConnection connection) {
    if (Call.isCarried(connection.getURL().toString(), connection.getRequestProperty(Call.TAG_HEADER))) return false;
    try {
      connection.getRequestProperties();
      return true;
    } catch (IllegalStateException connectedByCodeThatIsNotWoven) {
      return false;
    }
  }
}
