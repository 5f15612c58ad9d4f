package dev.backcourt.probe.volley;

import dev.backcourt.probe.Probe;
import dev.backcourt.probe.weave.Placed;
import java.util.Collection;
import java.util.Map;

/** The hooks on a minified Volley. What one of them cannot be given, an earlier one leaves with the thread. */
public final class MinifiedHooks {
  /** The NetworkResponse and the Response of the parser that has just returned. */
  private static final ThreadLocal<Object[]> lastParse = new ThreadLocal<>();

  private static final ThreadLocal<Object> deliveryTask = new ThreadLocal<>();
  private static final ThreadLocal<Boolean> isWorker = new ThreadLocal<>();

  private MinifiedHooks() {}

  @Placed
  public static void marker(Object request, String marker) {
    try {
      if ("add-to-queue".equals(marker)) MinifiedCall.begin(request);
      else if ("network-parse-complete".equals(marker)) reportParse(request, false);
      else if ("cache-hit-parsed".equals(marker)) reportParse(request, true);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
    Markers.added(request, marker);
  }

  @Placed
  public static void finish(Object request, String marker) {
    Markers.finished(request, marker);
  }

  @Placed
  public static void cancel(Object request) {
    Markers.cancelled(request);
  }

  /** Before Volley 1.1 the queue itself held equal requests back, with no marker. */
  @Placed
  public static void joined(Object request) {
    VolleyCall call = Requests.find(request);
    if (call != null) call.joined();
  }

  @Placed
  public static void takingForCache(Object input) {
    taking("cache", input);
  }

  @Placed
  public static void takingForNetwork(Object input) {
    taking("network", input);
  }

  @Placed
  public static void entry(Object entry) {
    try {
      MinifiedCall.noteEntry(entry);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  @Placed
  public static Object attempt(Object request) {
    return Attempts.begin(request, null);
  }

  @Placed
  @SuppressWarnings("unchecked")
  public static Object tagged(Object call, Object headers) {
    return call == null ? headers : Attempts.tagged((VolleyCall) call, (Map<String, String>) headers);
  }

  @Placed
  public static void answered(Object call, Object reply) {
    if (call == null) return;
    Attempts.leftStack();
    try {
      if (reply != null) ((MinifiedCall) call).answeredBy(reply);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  @Placed
  public static void failed(Object call, Throwable error) {
    if (call == null) return;
    Attempts.leftStack();
    ((MinifiedCall) call).failedWith(error);
  }

  /** R8 drops the request from a parser that does not use it, so the marker that follows says whose parse it was. */
  @Placed
  public static Object parsing(Object raw) {
    return raw;
  }

  @Placed
  public static void parsed(Object raw, Object response) {
    lastParse.set(new Object[] {raw, response});
  }

  @Placed
  public static void parserThrew(Object raw, Throwable error) {
    lastParse.remove();
  }

  @Placed
  public static void runningDelivery(Object task) {
    deliveryTask.set(task);
  }

  @Placed
  public static void delivering(Object response) {
    try {
      VolleyCall call = Requests.find(Copy.of(response).recipient.from(deliveryTask.get()));
      deliveryTask.remove();
      if (call != null) ((MinifiedCall) call).delivering(response);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  private static void reportParse(Object request, boolean fromCache) throws ReflectiveOperationException {
    Object[] parse = lastParse.get();
    lastParse.remove();
    VolleyCall call = Requests.find(request);
    if (call != null && parse != null && parse[1] != null) ((MinifiedCall) call).parsed(parse[0], parse[1], fromCache);
  }

  /** R8 may merge both dispatchers into one class, so a thread is known by where it first waits. */
  private static void taking(String role, Object input) {
    if (isWorker.get() != null) return;
    isWorker.set(true);
    try {
      Probe.start();
      Thread thread = Thread.currentThread();
      Queues.started(Queues.sharing(thread), thread, role, (Collection<?>) input);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }
}
