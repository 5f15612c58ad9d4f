package com.android.volley;

import dev.backcourt.probe.volley.NamedCall;
import dev.backcourt.probe.weave.SwapsCall;

/** Hooks on Request's protected methods, which only a class in Volley's own package may call. */
public final class BackcourtHooks {
  private BackcourtHooks() {}

  @SwapsCall(samePackage = true)
  public static <T> Response<T> parseNetworkResponse(Request<T> request, NetworkResponse raw) {
    Response<T> parsed = request.parseNetworkResponse(raw);
    NamedCall.parsed(request, raw, parsed);
    return parsed;
  }

  @SwapsCall(samePackage = true)
  public static <T> void deliverResponse(Request<T> request, T result) {
    NamedCall.delivering(request, null);
    request.deliverResponse(result);
  }

  @SwapsCall(samePackage = true)
  public static void deliverError(Request<?> request, VolleyError error) {
    NamedCall.delivering(request, error);
    request.deliverError(error);
  }
}
