package dev.backcourt.probe.volley;

import dev.backcourt.probe.Errors;
import dev.backcourt.probe.Fields;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A request of a minified Volley. R8 merges the classes of errors, so a kind is told from what happened before it. */
final class MinifiedCall extends VolleyCall {
  private static final String BASE_KIND = "VolleyError";

  private final Copy copy;
  private final Object request;
  /** The last attempt's, or 0 if it had none. */
  private volatile int status;

  private volatile Throwable failure;
  private volatile String reasonToGiveUp;
  private volatile Throwable parseError;

  private MinifiedCall(Copy copy, Object request, String method) throws ReflectiveOperationException {
    super(method, urlOf(copy, request), Queues.sharing(copy.owner.from(request)));
    this.copy = copy;
    this.request = request;
  }

  /** A request whose method cannot be told is not followed, and is left to the adapter below it or to the server. */
  static void begin(Object request) throws ReflectiveOperationException {
    Copy copy = Copy.of(request);
    String method = methodOf(copy, request);
    if (method == null) return;
    MinifiedCall call = new MinifiedCall(copy, request, method);
    String cacheKey = copy.cacheKey == null ? null : (String) copy.cacheKey.from(request);
    Requests.begin(request, call);
    call.added("volley", call.gives())
        .put("queue", call.queue.id)
        .put("cacheKey", call.url.equals(cacheKey) ? null : cacheKey)
        .put("priority", copy.priority == null ? null : String.valueOf(copy.priority.from(request)))
        .put("kind", request.getClass().getName())
        .emit();
  }

  void answeredBy(Object reply) throws ReflectiveOperationException {
    failure = null;
    status = (int) copy.status.numberFrom(reply);
    answered(status).emit();
  }

  void failedWith(Throwable error) {
    failure = error;
    status = 0;
    failed(error).emit();
  }

  /** @param raw the NetworkResponse, of whose fields R8 keeps only those that the app reads */
  void parsed(Object raw, Object response, boolean fromCache) throws ReflectiveOperationException {
    parseError = (Throwable) copy.error.from(response);
    if (!fromCache) noteEntry(copy.entry == null ? null : copy.entry.from(response));
    int parsedStatus = fromCache ? 200 : statusIn(raw);
    if (parsedStatus == 0) return;
    List<byte[]> bodies = Fields.valuesOf(raw, byte[].class);
    Object result = copy.result == null ? null : copy.result.from(response);
    Results.parsed(this, parsedStatus, bodies.size() == 1 ? bodies.get(0) : null, result, parseError, kindOf(parseError));
  }

  void delivering(Object response) throws ReflectiveOperationException {
    Throwable error = (Throwable) copy.error.from(response);
    Results.delivering(this, error, kindOf(error));
  }

  static void noteEntry(Object entry) throws ReflectiveOperationException {
    Markers.sawNoEntry();
    if (entry == null) return;
    Copy copy = Copy.of(entry);
    Markers.sawEntry(copy.softTtl.numberFrom(entry), copy.ttl.numberFrom(entry));
  }

  @Override
  Integer timeoutMs() throws ReflectiveOperationException {
    return copy.timeoutMs == null ? null : Integer.valueOf((int) copy.timeoutMs.numberFrom(request));
  }

  @Override
  byte[] body() throws ReflectiveOperationException {
    if (copy.body == null) return null;
    byte[] body = (byte[]) copy.body.from(request);
    return body == null ? new byte[0] : body;
  }

  @Override
  void gaveUp(String reason) {
    reasonToGiveUp = reason;
    super.gaveUp(reason);
  }

  /** The rules about a write's cache key and a DELETE's body would find nothing without the body, and call that sound. */
  private String[] gives() {
    List<String> gives = new ArrayList<>(Arrays.asList("parsing", "threads", "queueing"));
    boolean isRead = method.equals("GET") || method.equals("HEAD");
    if (copy.body != null || !method.equals("DELETE")) gives.add("attempts");
    if (copy.showsCache && (copy.body != null || isRead)) gives.add("cache");
    if (copy.poolType != null) gives.add("buffers");
    if (copy.showsCancelling) gives.add("cancelling");
    return gives.toArray(new String[0]);
  }

  /** An app's own Network makes no attempt that could tell. */
  private int statusIn(Object raw) throws IllegalAccessException {
    for (Number number : Fields.valuesOf(raw, Number.class)) {
      boolean isStatus = !(number instanceof Long) && number.intValue() >= 100 && number.intValue() < 600;
      if (isStatus) return number.intValue();
    }
    return status;
  }

  private String kindOf(Throwable error) {
    if (error == null) return null;
    if (error.getClass().getSuperclass() == Exception.class) return BASE_KIND;
    if (error == parseError) return Errors.PARSE;
    if (failure instanceof IOException) return isTimeout() ? Errors.TIMEOUT : Errors.NO_CONNECTION;
    // It is the only other checked exception that a stack may throw.
    if (failure != null) return Errors.AUTH;
    if ("timeout".equals(reasonToGiveUp)) return Errors.TIMEOUT;
    if ("redirect".equals(reasonToGiveUp)) return "RedirectError";
    if ("auth".equals(reasonToGiveUp)) return Errors.AUTH;
    if ("network".equals(reasonToGiveUp) || error.getCause() instanceof IOException) return Errors.NETWORK;
    if (status == 0) return BASE_KIND;
    return status >= 400 && status < 500 && copy.hasClientError ? "ClientError" : "ServerError";
  }

  /** Before Volley 1.1, Apache's timeout to connect has the marker that any failure to connect has since. */
  private boolean isTimeout() {
    boolean isOfApache = failure instanceof InterruptedIOException && !copy.hasClientError;
    return "timeout".equals(reasonToGiveUp) || ("connection".equals(reasonToGiveUp) && isOfApache);
  }

  private static String methodOf(Copy copy, Object request) throws ReflectiveOperationException {
    if (copy.method == null) return copy.onlyMethod;
    String name = methodName((int) copy.method.numberFrom(request));
    if (name != null || copy.postBody == null) return name;
    try {
      return copy.postBody.from(request) == null ? "GET" : "POST";
    } catch (InvocationTargetException failsAgainWhenSent) {
      return "POST";
    }
  }

  /** A URL that all requests share has no field, but is in {@code [ ] https://example.org/ 0x1f NORMAL 1}. */
  private static String urlOf(Copy copy, Object request) throws ReflectiveOperationException {
    if (copy.url != null) return String.valueOf(copy.url.from(request));
    String description = (String) copy.description.from(request);
    return description.substring("[ ] ".length(), description.lastIndexOf(" 0x"));
  }
}
