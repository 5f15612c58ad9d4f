package dev.backcourt.probe.hooks;

import com.android.volley.Request;
import com.android.volley.RequestQueue;
import dev.backcourt.probe.Fields;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.volley.NamedCall;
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
  /** Before Volley 1.1 the queue itself held equal requests back, with no marker. */
  private static final Field LEGACY_WAITING = Fields.find(RequestQueue.class, "mWaitingRequests");

  private QueueHooks() {}

  @RunsBefore
  public static void add(RequestQueue owner, Request<?> request) {
    if (request == null) return;
    try {
      Probe.start();
      Queues.Queue queue = Queues.of(owner);
      String cacheKey = request.getCacheKey();
      VolleyCall call = new NamedCall(request, queue);
      Requests.begin(request, call);
      call.added("volley", null)
          .put("queue", queue.id)
          .put("cacheable", request.shouldCache())
          .put("cacheKey", cacheKey == null || cacheKey.equals(call.url) ? null : cacheKey)
          .put("priority", String.valueOf(request.getPriority()))
          .put("kind", request.getClass().getName())
          .emit();
      if (request.shouldCache() && waitsInLegacyQueue(owner, cacheKey)) call.joined();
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
