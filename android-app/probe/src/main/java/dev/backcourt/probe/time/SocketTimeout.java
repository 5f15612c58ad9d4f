package dev.backcourt.probe.time;

import java.io.Closeable;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A read whose time limit lives in a socket, out of the app's code. It is ended early by closing the connection, as a
 * timeout does too, and the error that this causes is replaced.
 */
public final class SocketTimeout extends Deadline {
  private static final Set<SocketTimeout> open = ConcurrentHashMap.newKeySet();

  private final Object subject;
  private final String tag;
  private final long limitNanos;
  private final Closeable connection;
  private volatile boolean hasRung;

  private SocketTimeout(Object subject, String tag, long limitNanos, Closeable connection) {
    super(limitNanos);
    this.subject = subject;
    this.tag = tag;
    this.limitNanos = limitNanos;
    this.connection = connection;
  }

  /**
   * Call {@link #end} in a {@code finally}.
   *
   * @param subject what is being read, for a message
   * @param tag the attempt's, or null
   * @param limitMs 0 for none
   */
  public static SocketTimeout begin(Object subject, String tag, int limitMs, Closeable connection) {
    SocketTimeout timeout = new SocketTimeout(subject, tag, limitMs * AppClock.NANOS_PER_MS, connection);
    if (limitMs <= 0) return timeout;
    open.add(timeout);
    Deadlines.add(timeout);
    return timeout;
  }

  /** Each byte starts the limit again, and only the server knows of those that a redirect or gzip has used up. */
  public static void heard(String tag, long agoMs) {
    for (SocketTimeout timeout : open) {
      if (!tag.equals(timeout.tag)) continue;
      long dueNanos = AppClock.nanoTime() - agoMs * AppClock.NANOS_PER_MS + timeout.limitNanos;
      if (dueNanos - timeout.dueNanos > 0) timeout.dueNanos = dueNanos;
    }
  }

  /** Whether the time of a read is up, while its thread has not come back yet. */
  public static boolean isAnyOverdue() {
    for (SocketTimeout timeout : open) if (timeout.hasRung) return true;
    return false;
  }

  /** What to throw in place of the read's error. */
  public IOException explain(IOException error) {
    return hasRung ? new SocketTimeoutException("timeout") : error;
  }

  public boolean hasRung() {
    return hasRung;
  }

  public void end() {
    if (open.remove(this)) Deadlines.remove(this);
  }

  @Override
  protected String describe() {
    return "the read timeout of " + subject;
  }

  @Override
  protected void ringEarly() {
    if (!open.contains(this)) return;
    hasRung = true;
    try {
      connection.close();
    } catch (IOException alreadyBroken) {
      // The read then ends too.
    }
  }
}
