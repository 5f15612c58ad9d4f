package dev.backcourt.probe.hooks;

import dev.backcourt.probe.weave.SwapsCall;
import java.net.URLConnection;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Each of these sends the request if nothing has yet, and answers a failure with its default in place of the error. */
public final class ReplyHeaderHooks {
  private ReplyHeaderHooks() {}

  @SwapsCall
  public static String getHeaderField(URLConnection connection, String name) {
    return ConnectionHooks.hasFailed(connection) ? null : connection.getHeaderField(name);
  }

  @SwapsCall
  public static String getHeaderField(URLConnection connection, int position) {
    return ConnectionHooks.hasFailed(connection) ? null : connection.getHeaderField(position);
  }

  @SwapsCall
  public static String getHeaderFieldKey(URLConnection connection, int position) {
    return ConnectionHooks.hasFailed(connection) ? null : connection.getHeaderFieldKey(position);
  }

  @SwapsCall
  public static Map<String, List<String>> getHeaderFields(URLConnection connection) {
    return ConnectionHooks.hasFailed(connection) ? Collections.<String, List<String>>emptyMap() : connection.getHeaderFields();
  }

  @SwapsCall
  public static int getHeaderFieldInt(URLConnection connection, String name, int fallback) {
    return ConnectionHooks.hasFailed(connection) ? fallback : connection.getHeaderFieldInt(name, fallback);
  }

  @SwapsCall
  public static long getHeaderFieldLong(URLConnection connection, String name, long fallback) {
    return ConnectionHooks.hasFailed(connection) ? fallback : connection.getHeaderFieldLong(name, fallback);
  }

  @SwapsCall
  public static long getHeaderFieldDate(URLConnection connection, String name, long fallback) {
    return ConnectionHooks.hasFailed(connection) ? fallback : connection.getHeaderFieldDate(name, fallback);
  }

  @SwapsCall
  public static String getContentType(URLConnection connection) {
    return ConnectionHooks.hasFailed(connection) ? null : connection.getContentType();
  }

  @SwapsCall
  public static String getContentEncoding(URLConnection connection) {
    return ConnectionHooks.hasFailed(connection) ? null : connection.getContentEncoding();
  }

  @SwapsCall
  public static int getContentLength(URLConnection connection) {
    return ConnectionHooks.hasFailed(connection) ? -1 : connection.getContentLength();
  }

  @SwapsCall
  public static long getContentLengthLong(URLConnection connection) {
    return ConnectionHooks.hasFailed(connection) ? -1 : connection.getContentLengthLong();
  }

  @SwapsCall
  public static long getDate(URLConnection connection) {
    return ConnectionHooks.hasFailed(connection) ? 0 : connection.getDate();
  }

  @SwapsCall
  public static long getExpiration(URLConnection connection) {
    return ConnectionHooks.hasFailed(connection) ? 0 : connection.getExpiration();
  }

  @SwapsCall
  public static long getLastModified(URLConnection connection) {
    return ConnectionHooks.hasFailed(connection) ? 0 : connection.getLastModified();
  }
}
