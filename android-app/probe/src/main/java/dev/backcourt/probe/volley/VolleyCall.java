package dev.backcourt.probe.volley;

import dev.backcourt.probe.Call;

/** A call with its place in a RequestQueue. A subclass knows how to ask the request, by name or not. */
public class VolleyCall extends Call {
  private static final String[] METHODS = {"GET", "POST", "PUT", "DELETE", "HEAD", "OPTIONS", "TRACE", "PATCH"};

  public final Queues.Queue queue;
  /** Waits for an equal request, and will not move until that one ends. */
  public volatile boolean waitsForEqual;
  /** A dispatcher has it, or its result is on the way. */
  public volatile boolean taken;

  public VolleyCall(String method, String url, Queues.Queue queue) {
    super(method, url);
    this.queue = queue;
  }

  /** Null for Volley's oldest constructor, which leaves the method open until it sees whether there is a body. */
  static String methodName(int method) {
    return method >= 0 && method < METHODS.length ? METHODS[method] : null;
  }

  /** The current attempt's, or null if it is not known. */
  Integer timeoutMs() throws Exception {
    return null;
  }

  /** Null if it is not known. It runs the app's code, which may throw anything. */
  byte[] body() throws Exception {
    return null;
  }

  void gaveUp(String reason) {
    event("give-up").put("reason", reason).emit();
  }

  public void joined() {
    event("joined").emit();
    waitsForEqual = true;
  }
}
