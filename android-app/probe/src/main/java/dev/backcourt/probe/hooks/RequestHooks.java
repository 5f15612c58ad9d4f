package dev.backcourt.probe.hooks;

import com.android.volley.Cache;
import com.android.volley.Request;
import dev.backcourt.probe.volley.Markers;
import dev.backcourt.probe.weave.RunsBefore;
import dev.backcourt.probe.weave.SwapsCall;

/** Passes on a request's markers, and the cache entries that they speak of. */
public final class RequestHooks {
  private RequestHooks() {}

  @RunsBefore
  public static void addMarker(Request<?> request, String marker) {
    Markers.added(request, marker);
  }

  @RunsBefore
  public static void finish(Request<?> request, String marker) {
    Markers.finished(request, marker);
  }

  @RunsBefore
  public static void cancel(Request<?> request) {
    Markers.cancelled(request);
  }

  @SwapsCall
  public static Cache.Entry get(Cache cache, String key) {
    Cache.Entry entry = cache.get(key);
    note(entry);
    return entry;
  }

  @SwapsCall
  public static void put(Cache cache, String key, Cache.Entry entry) {
    cache.put(key, entry);
    note(entry);
  }

  private static void note(Cache.Entry entry) {
    if (entry == null) Markers.sawNoEntry();
    else Markers.sawEntry(entry.softTtl, entry.ttl);
  }
}
