package dev.backcourt.probe.volley;

import dev.backcourt.probe.Event;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.WallClock;

/** Translates Volley's markers into events that name no library. */
public final class Markers {
  /** The cache entry that this thread last read or wrote. The marker that follows does not carry it. */
  private static final ThreadLocal<Entry> lastEntry = new ThreadLocal<>();

  private static final class Entry {
    long softTtl;
    long ttl;
  }

  private Markers() {}

  public static void added(Object request, String marker) {
    try {
      VolleyCall call = Requests.find(request);
      if (call != null && marker != null) translate(call, marker);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  public static void finished(Object request, String marker) {
    VolleyCall call = Requests.find(request);
    if (call == null) return;
    // Logged first: once the call is gone, a barrier may report the last event number.
    call.finished(marker.contains("cancel")).emit();
    Requests.end(request);
  }

  public static void cancelled(Object request) {
    VolleyCall call = Requests.find(request);
    if (call != null) call.event("cancel").emit();
  }

  public static void sawEntry(long softTtl, long ttl) {
    Entry entry = new Entry();
    entry.softTtl = softTtl;
    entry.ttl = ttl;
    lastEntry.set(entry);
  }

  public static void sawNoEntry() {
    lastEntry.remove();
  }

  private static void translate(VolleyCall call, String marker) {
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
        withBodyCrc(cacheEvent(call, "hit"), call).emit();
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
        call.joined();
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
  private static Event withBodyCrc(Event event, VolleyCall call) {
    if (call.method.equals("GET")) return event;
    try {
      return event.putChecksum("bodyCrc", call.body());
    } catch (Exception noBody) {
      return event;
    }
  }

  private static void cache(VolleyCall call, String result) {
    cacheEvent(call, result).emit();
  }

  private static Event cacheEvent(VolleyCall call, String result) {
    Event event = call.lookedUp(result, null);
    Entry entry = lastEntry.get();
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
    if (marker.contains("-giveup")) call.gaveUp(reason);
    else call.event("retry").put("reason", reason).emit();
    call.endAttempt();
  }
}
