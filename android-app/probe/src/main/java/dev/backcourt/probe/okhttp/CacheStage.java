package dev.backcourt.probe.okhttp;

import java.lang.reflect.Field;
import java.util.List;

/** Tells the cache's decision by what the stage does: it answers by itself, adds a validator, or passes the request on. */
final class CacheStage extends Stage {
  private static final int UNSATISFIABLE = 504;

  private Object request;
  private boolean usesCache;
  private boolean hasDescended;

  CacheStage(OkHttpCall call, int position, List<?> stages) {
    super(call, position, stages);
  }

  @Override
  void enter(Object request) throws IllegalAccessException {
    super.enter(request);
    this.request = request;
    usesCache = hasCache(stages.get(position)) && call.layout.methodOf(request).equals("GET");
  }

  /** @param sent the request that goes to the network */
  void descend(Object sent) throws IllegalAccessException {
    hasDescended = true;
    if (usesCache) report(gained(sent, "If-None-Match") || gained(sent, "If-Modified-Since") ? "expired" : "miss");
  }

  @Override
  void leave(Object response, Throwable error) throws IllegalAccessException {
    super.leave(response, error);
    if (hasDescended || response == null) return;
    call.body = null;
    String warning = call.layout.header(response, "Warning");
    if (call.layout.status.getInt(response) == UNSATISFIABLE) report("unsatisfiable");
    else report(warning != null && warning.startsWith("110 ") ? "stale" : "hit");
  }

  @Override
  boolean mayRunAppCode() {
    return false;
  }

  private boolean gained(Object sent, String header) throws IllegalAccessException {
    return call.layout.header(sent, header) != null && call.layout.header(request, header) == null;
  }

  private void report(String result) throws IllegalAccessException {
    String url = call.layout.urlOf(request);
    call.lookedUp(result, call.layout.header(request, "Authorization")).put("url", url.equals(call.url) ? null : url).emit();
  }

  /** The stage points at nothing but its cache, and in some versions at its call. */
  private boolean hasCache(Object interceptor) throws IllegalAccessException {
    for (Field field : Layout.referencesOf(interceptor)) {
      Object value = field.get(interceptor);
      if (value != null && !call.layout.original.getDeclaringClass().isInstance(value)) return true;
    }
    return false;
  }
}
