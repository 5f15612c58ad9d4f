package dev.backcourt.probe.hooks;

import dev.backcourt.probe.urlconnection.ConnectionCall;
import dev.backcourt.probe.urlconnection.Connections;
import dev.backcourt.probe.weave.SwapsCall;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URLConnection;

/** Follows HttpURLConnection by the app's calls on it. The app keeps the platform's own object, with its class and its state. */
public final class ConnectionHooks {
  private ConnectionHooks() {}

  @SwapsCall
  public static void connect(URLConnection connection) throws IOException {
    ConnectionCall call = Connections.use(connection);
    if (call != null) call.connect((HttpURLConnection) connection);
    else if (Connections.isFollowed(connection)) Connections.timeoutOf(connection).connect((HttpURLConnection) connection);
    else connection.connect();
  }

  @SwapsCall
  public static OutputStream getOutputStream(URLConnection connection) throws IOException {
    if (!Connections.isFollowed(connection)) return connection.getOutputStream();
    connect(connection);
    ConnectionCall call = Connections.find(connection);
    return call == null ? connection.getOutputStream() : call.requestBody(connection.getOutputStream());
  }

  @SwapsCall
  public static int getResponseCode(HttpURLConnection connection) throws IOException {
    awaitReply(connection);
    return connection.getResponseCode();
  }

  @SwapsCall
  public static String getResponseMessage(HttpURLConnection connection) throws IOException {
    awaitReply(connection);
    return connection.getResponseMessage();
  }

  @SwapsCall
  public static InputStream getInputStream(URLConnection connection) throws IOException {
    awaitInput(connection);
    return followed(connection.getInputStream(), connection);
  }

  @SwapsCall
  public static InputStream getErrorStream(HttpURLConnection connection) {
    return hasFailed(connection) ? null : followed(connection.getErrorStream(), connection);
  }

  @SwapsCall
  public static Object getContent(URLConnection connection) throws IOException {
    ConnectionCall call = awaitInput(connection);
    return call == null ? connection.getContent() : call.content(connection.getContent());
  }

  @SwapsCall
  public static Object getContent(URLConnection connection, Class<?>[] types) throws IOException {
    ConnectionCall call = awaitInput(connection);
    return call == null ? connection.getContent(types) : call.content(connection.getContent(types));
  }

  @SwapsCall
  public static void disconnect(HttpURLConnection connection) {
    ConnectionCall call = Connections.find(connection);
    if (call != null) call.disconnecting();
    connection.disconnect();
  }

  /** The probe adds its headers as it connects, and from then on the platform refuses {@code getRequestProperties}. */
  @SwapsCall
  public static String getRequestProperty(URLConnection connection, String name) {
    ConnectionCall call = Connections.find(connection);
    String value = connection.getRequestProperty(name);
    return call == null ? value : call.ownHeader(name, value);
  }

  /** Waits for the reply. False for a connection that is not followed. */
  static boolean hasFailed(URLConnection connection) {
    try {
      awaitReply(connection);
      return false;
    } catch (IOException error) {
      return true;
    }
  }

  /** With input switched off, the platform throws and sends nothing. */
  private static ConnectionCall awaitInput(URLConnection connection) throws IOException {
    return Connections.isFollowed(connection) && connection.getDoInput() ? awaitReply(connection) : null;
  }

  private static ConnectionCall awaitReply(URLConnection connection) throws IOException {
    ConnectionCall call = Connections.use(connection);
    if (call != null) call.awaitReply((HttpURLConnection) connection);
    else if (Connections.isFollowed(connection)) Connections.timeoutOf(connection).awaitStatus((HttpURLConnection) connection);
    return call;
  }

  private static InputStream followed(InputStream body, URLConnection connection) {
    if (!Connections.isFollowed(connection)) return body;
    InputStream timed = Connections.timeoutOf(connection).body((HttpURLConnection) connection, body);
    ConnectionCall call = Connections.find(connection);
    return call == null ? timed : call.replyBody(timed);
  }
}
