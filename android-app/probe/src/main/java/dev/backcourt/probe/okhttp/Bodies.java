package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.streams.Reader;
import dev.backcourt.probe.weave.Placed;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The hooks on Okio's sources. Files and sockets pass through them too, so only the open bodies are followed. */
public final class Bodies {
  /** Searched by identity: the hash code of Okio's buffer, which is a source too, reads all of it. */
  private static final List<Body> open = new CopyOnWriteArrayList<>();

  private Bodies() {}

  @Placed
  public static Object reading(Object source) {
    Body body = find(source);
    if (body != null) body.reader.enter();
    return body;
  }

  @Placed
  public static void read(Object token, long count) {
    if (token == null) return;
    Body body = (Body) token;
    body.reader.leave(count);
    if (count < 0 || body.reader.bytes() == body.length) body.end(null);
  }

  @Placed
  public static void failed(Object token, Throwable error) {
    if (token != null) ((Body) token).end(error);
  }

  @Placed
  public static void closing(Object source) {
    Body body = find(source);
    if (body != null) body.end(null);
  }

  /** The calls whose bodies a thread is waiting for. */
  public static List<Call> beingRead() {
    List<Call> calls = new ArrayList<>();
    for (Body body : open) if (body.reader.isInside()) calls.add(body.call);
    return calls;
  }

  public static boolean isReading(Thread thread) {
    for (Body body : open) if (body.reader.isInside(thread)) return true;
    return false;
  }

  /** Null unless that attempt's body is open. Cancelling closes the socket, and may leave the body as it is. */
  public static Reader readerOf(String tag) {
    for (Body body : open) if (body.tag().equals(tag) && !body.call.isCancelled()) return body.reader;
    return null;
  }

  /** Returns null for a reply with no source, such as one that hands over its socket. */
  static Body watch(OkHttpCall call, String method, Object response) throws IllegalAccessException {
    Layout layout = call.layout;
    int status = layout.status.getInt(response);
    if (method.equals("HEAD") || status < 200 || status == 204 || status == 304) return new Body(call, null, status, 0);
    Object holder = layout.body.get(response);
    Field buffered = holder == null ? null : Layout.fieldHolding(layout.source, holder);
    if (buffered == null) return null;
    Body body = new Body(call, layout.source.get(buffered.get(holder)), status, lengthOf(layout, response));
    if (!body.isDone()) open.add(body);
    return body;
  }

  static void forget(Body body) {
    open.remove(body);
  }

  private static long lengthOf(Layout layout, Object response) throws IllegalAccessException {
    String length = layout.header(response, "Content-Length");
    if (length == null || layout.header(response, "Transfer-Encoding") != null) return -1;
    try {
      return Long.parseLong(length);
    } catch (NumberFormatException malformed) {
      return -1;
    }
  }

  private static Body find(Object source) {
    if (open.isEmpty()) return null;
    for (Body body : open) {
      Object its = body.source.get();
      if (its == source) return body;
      if (its == null) forget(body);
    }
    return null;
  }
}
