package dev.backcourt.probe.urlconnection;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Offline;
import dev.backcourt.probe.idle.ConnectionCalls;
import dev.backcourt.probe.streams.Reader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.MalformedURLException;
import java.net.ProtocolException;
import java.net.ResponseCache;
import java.net.UnknownHostException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Takes a connection through its steps on the app's behalf. The platform connects and sends only when it is asked for
 * something, and many of its getters swallow the error, so each step is first taken here by a method that throws.
 */
public final class ConnectionCall extends Call {
  final Progress progress = new Progress(this);
  final Reader reader = new Reader();

  /** How many threads are in the platform's code for it. Between two steps, the next move is the app's. */
  private final AtomicInteger threadsInside = new AtomicInteger();
  private volatile Thread lastToEnter;

  private final String tag = tagOf(1);
  private final String ownCacheControl;
  private final ReadTimeout timeout;
  private boolean hasTried;
  /** The platform would go on throwing its own error, which names the proxy. */
  private UnknownHostException offlineError;

  private ConnectionCall(HttpURLConnection connection, ReadTimeout timeout) {
    super(methodOf(connection), connection.getURL().toString());
    this.timeout = timeout;
    ownCacheControl = connection.getRequestProperty(CacheLookUp.CACHE_CONTROL);
  }

  static ConnectionCall begin(HttpURLConnection connection, ResponseCache cache, ReadTimeout timeout) {
    ConnectionCall call = new ConnectionCall(connection, timeout);
    boolean usesCache = connection.getUseCaches() && call.method.equals("GET");
    call.progress.begin(connection, new CacheLookUp(usesCache ? cache : null));
    connection.setRequestProperty(TAG_HEADER, call.tag);
    ConnectionCalls.SOURCE.add(call);
    return call;
  }

  private static String methodOf(HttpURLConnection connection) {
    String method = connection.getRequestMethod();
    return connection.getDoOutput() && method.equals("GET") ? "POST" : method;
  }

  public String tag() {
    return tag;
  }

  /** Null unless the reply's body is open. */
  public Reader reader() {
    return progress.isBodyOpen() ? reader : null;
  }

  public boolean isWorking() {
    return threadsInside.get() > 0;
  }

  public boolean isWorkingOn(Thread thread) {
    return isWorking() && lastToEnter == thread;
  }

  public void connect(HttpURLConnection connection) throws IOException {
    step(connection, false);
  }

  public void awaitReply(HttpURLConnection connection) throws IOException {
    step(connection, true);
  }

  public OutputStream requestBody(OutputStream stream) {
    return new RequestBody(stream, this);
  }

  public InputStream replyBody(InputStream stream) {
    return stream == null ? null : new ReplyBody(stream, this);
  }

  /** A content handler either hands the stream on, or has read it. */
  public Object content(Object content) {
    if (content instanceof InputStream) return replyBody((InputStream) content);
    progress.bodyEnded(null);
    return content;
  }

  /** Any thread may call it. */
  public void disconnecting() {
    progress.disconnecting(isWorking());
  }

  /** The request's header as the app set it. */
  public String ownHeader(String name, String sent) {
    if (TAG_HEADER.equalsIgnoreCase(name)) return null;
    return CacheLookUp.CACHE_CONTROL.equalsIgnoreCase(name) ? ownCacheControl : sent;
  }

  void enter() {
    lastToEnter = Thread.currentThread();
    threadsInside.incrementAndGet();
  }

  void leave() {
    threadsInside.decrementAndGet();
  }

  private void step(HttpURLConnection connection, boolean toReply) throws IOException {
    if (offlineError != null) throw offlineError;
    if (progress.wasAnswered()) return;
    boolean beganOffline = !hasTried && Offline.isOn();
    hasTried = true;
    enter();
    resumeAttempt();
    try {
      // Offline, a phone fails as it connects, unless the cache answers. Only the reply shows whether it does.
      if (beganOffline && !method.equals("GET")) connectOffline(connection);
      if (toReply || (beganOffline && method.equals("GET"))) progress.answered(connection, timeout.awaitStatus(connection));
      else timeout.connect(connection);
    } catch (IOException error) {
      IOException thrown = asOnAPhone(error, connection, beganOffline);
      progress.failed(thrown);
      throw thrown;
    } catch (RuntimeException error) {
      progress.failed(error);
      throw error;
    } finally {
      endAttempt();
      leave();
    }
  }

  /** The platform's own refusals come first. Over adb it then connects, since the mock's port is still there. */
  private static void connectOffline(HttpURLConnection connection) throws IOException {
    connection.connect();
    try {
      Offline.checkHost(connection.getURL().getHost());
    } catch (UnknownHostException offline) {
      connection.disconnect();
      throw offline;
    }
  }

  private IOException asOnAPhone(IOException error, HttpURLConnection connection, boolean beganOffline) {
    boolean wouldLookUp = beganOffline ? !isRefusal(error) : error instanceof ConnectException;
    try {
      if (wouldLookUp) Offline.checkHost(connection.getURL().getHost());
      return error;
    } catch (UnknownHostException offline) {
      offlineError = offline;
      return offline;
    }
  }

  /** What the platform throws before it turns to the network. */
  private static boolean isRefusal(IOException error) {
    return error instanceof ProtocolException
        || error instanceof MalformedURLException
        || String.valueOf(error.getMessage()).startsWith("Cleartext HTTP traffic");
  }
}
