package dev.backcourt.probe.hooks;

import com.android.volley.Request;
import com.android.volley.RequestQueue;
import dev.backcourt.probe.Fields;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.volley.Queues;
import dev.backcourt.probe.volley.Requests;
import dev.backcourt.probe.volley.VolleyCall;
import dev.backcourt.probe.weave.RunsBefore;
import dev.backcourt.probe.weave.SwapsCall;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Map;

/** Reports what enters a RequestQueue, and the queue's threads. */
public final class QueueHooks {
  private static final String[] METHODS = {"GET", "POST", "PUT", "DELETE", "HEAD", "OPTIONS", "TRACE", "PATCH"};
  /** Before Volley 1.1 the queue itself held equal requests back, with no marker. */
  private static final Field LEGACY_WAITING = Fields.find(RequestQueue.class, "mWaitingRequests");

  private QueueHooks() {}

  @RunsBefore
  public static void add(RequestQueue owner, Request<?> request) {
    if (request == null) return;
    try {
      Probe.start();
      Queues.Queue queue = Queues.of(owner);
      String url = request.getUrl();
      String cacheKey = request.getCacheKey();
      VolleyCall call = new VolleyCall(methodOf(request), String.valueOf(url), queue);
      Requests.begin(request, call);
      call.added("volley", null)
          .put("queue", queue.id)
          .put("cacheable", request.shouldCache())
          .put("cacheKey", cacheKey == null || cacheKey.equals(url) ? null : cacheKey)
          .put("priority", String.valueOf(request.getPriority()))
          .put("kind", request.getClass().getName())
          .emit();
      if (request.shouldCache() && waitsInLegacyQueue(owner, cacheKey)) RequestHooks.joined(call);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  @SwapsCall
  public static void start(RequestQueue owner) {
    Probe.start();
    owner.start();
    try {
      Queues.Queue queue = Queues.of(owner);
      Thread cacheThread = (Thread) read(owner, "mCacheDispatcher");
      // An AsyncRequestQueue has executors in place of these threads.
      if (cacheThread == null) return;
      Queues.started(queue, cacheThread, "cache", (Collection<?>) read(owner, "mCacheQueue"));
      for (Thread thread : (Thread[]) read(owner, "mDispatchers")) {
        Queues.started(queue, thread, "network", (Collection<?>) read(owner, "mNetworkQueue"));
      }
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  @RunsBefore
  public static void stop(RequestQueue owner) {
    Queues.stopped(Queues.of(owner));
  }

  /** Volley's oldest constructor leaves the method open until it sees whether there is a body. */
  @SuppressWarnings("deprecation")
  private static String methodOf(Request<?> request) {
    int method = request.getMethod();
    if (method >= 0 && method < METHODS.length) return METHODS[method];
    try {
      return request.getPostBody() == null ? "GET" : "POST";
    } catch (Exception failsAgainWhenSent) {
      return "POST";
    }
  }

  private static boolean waitsInLegacyQueue(RequestQueue owner, String cacheKey) throws IllegalAccessException {
    if (LEGACY_WAITING == null) return false;
    Map<?, ?> inFlight = (Map<?, ?>) LEGACY_WAITING.get(owner);
    synchronized (inFlight) {
      return inFlight.containsKey(cacheKey);
    }
  }

  private static Object read(RequestQueue owner, String field) throws IllegalAccessException {
    return Fields.find(RequestQueue.class, field).get(owner);
  }
}
