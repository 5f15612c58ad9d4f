package dev.backcourt.probe.hooks;

import com.android.volley.Cache;
import com.android.volley.Request;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.WallClock;
import dev.backcourt.probe.volley.Requests;
import dev.backcourt.probe.volley.VolleyCall;
import dev.backcourt.probe.weave.RunsBefore;
import dev.backcourt.probe.weave.SwapsCall;
import java.util.zip.CRC32;

/** Translates Volley's markers into events that name no library. */
public final class RequestHooks {
  /** The cache entry that this thread last read or wrote. The marker that follows does not carry it. */
  private static final ThreadLocal<Cache.Entry> lastEntry = new ThreadLocal<>();

  private RequestHooks() {}

  @RunsBefore
  public static void addMarker(Request<?> request, String marker) {
    try {
      VolleyCall call = Requests.find(request);
      if (call != null && marker != null) translate(call, request, marker);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  @RunsBefore
  public static void finish(Request<?> request, String marker) {
    VolleyCall call = Requests.find(request);
    if (call == null) return;
    // Logged first: once the call is gone, a barrier may report the last event number.
    call.event("finish").put("cancelled", marker.contains("cancel")).emit();
    Requests.end(request);
  }

  @RunsBefore
  public static void cancel(Request<?> request) {
    VolleyCall call = Requests.find(request);
    if (call != null) call.event("cancel").emit();
  }

  @SwapsCall
  public static Cache.Entry get(Cache cache, String key) {
    Cache.Entry entry = cache.get(key);
    lastEntry.set(entry);
    return entry;
  }

  @SwapsCall
  public static void put(Cache cache, String key, Cache.Entry entry) {
    cache.put(key, entry);
    lastEntry.set(entry);
  }

  static void joined(VolleyCall call) {
    call.event("joined").emit();
    call.waitsForEqual = true;
  }

  private static void translate(VolleyCall call, Request<?> request, String marker) {
    switch (marker) {
      case "cache-queue-take":
        call.taken = true;
        call.waitsForEqual = false;
        break;
      case "cache-miss":
        cache(call, "miss");
        call.taken = false;
        break;
      case "cache-hit":
        withBodyCrc(cacheEvent(call, "hit"), request).emit();
        break;
      case "cache-hit-expired":
        cache(call, "expired");
        call.taken = false;
        break;
      case "cache-hit-refresh-needed":
        cache(call, "stale");
        break;
      case "cache-parsing-failed":
        cache(call, "unreadable");
        call.taken = false;
        break;
      case "intermediate-response":
        call.taken = false;
        break;
      case "network-cache-written":
        cache(call, "stored");
        break;
      case "waiting-for-response":
        joined(call);
        break;
      case "network-queue-take":
        call.taken = true;
        call.waitsForEqual = false;
        call.dispatchedToOwnThread().emit();
        break;
      case "network-http-complete":
      case "post-error":
        call.endAttempt();
        break;
      default:
        retry(call, marker);
    }
  }

  /** A write that the cache answers never reaches the server, so only the probe can tell what it would have sent. */
  private static Event withBodyCrc(Event event, Request<?> request) {
    if (request.getMethod() == Request.Method.GET) return event;
    try {
      byte[] body = request.getBody();
      CRC32 crc = new CRC32();
      if (body != null) crc.update(body);
      return event.put("bodyCrc", crc.getValue());
    } catch (Exception noBody) {
      return event;
    }
  }

  private static void cache(VolleyCall call, String result) {
    cacheEvent(call, result).emit();
  }

  private static Event cacheEvent(VolleyCall call, String result) {
    Event event = call.event("cache").put("result", result);
    Cache.Entry entry = lastEntry.get();
    if (entry != null && !result.equals("miss")) {
      long now = WallClock.nowMs();
      // Zero means "was never fresh", which is not the same as having expired in 1970.
      if (entry.softTtl != 0) event.put("freshForMs", entry.softTtl - now);
      if (entry.ttl != 0) event.put("usableForMs", entry.ttl - now);
    }
    return event;
  }

  /** Reads {@code socket-retry [timeout=200]} and {@code auth-timeout-giveup [timeout=400]}. */
  private static void retry(VolleyCall call, String marker) {
    if (!marker.contains(" [timeout=")) return;
    String cause = marker.substring(0, Math.max(marker.indexOf('-'), 0));
    String reason = cause.equals("socket") ? "timeout" : cause;
    call.event(marker.contains("-giveup") ? "give-up" : "retry").put("reason", reason).emit();
    call.endAttempt();
  }
}
