package dev.backcourt.probe.volley;

import com.android.volley.NetworkResponse;
import com.android.volley.Request;
import com.android.volley.Response;
import com.android.volley.VolleyError;
import dev.backcourt.probe.Probe;

/** A request of a Volley that has kept its names. */
public final class NamedCall extends VolleyCall {
  private final Request<?> request;

  public NamedCall(Request<?> request, Queues.Queue queue) {
    super(methodOf(request), String.valueOf(request.getUrl()), queue);
    this.request = request;
  }

  public static void parsed(Request<?> request, NetworkResponse raw, Response<?> parsed) {
    try {
      VolleyCall call = Requests.find(request);
      if (call == null || parsed == null) return;
      byte[] body = raw.data == null ? new byte[0] : raw.data;
      Results.parsed(call, raw.statusCode, body, parsed.result, parsed.error, kindOf(parsed.error));
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  /** @param error null for a result */
  public static void delivering(Request<?> request, VolleyError error) {
    try {
      VolleyCall call = Requests.find(request);
      if (call != null) Results.delivering(call, error, kindOf(error));
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  @Override
  Integer timeoutMs() {
    return request.getTimeoutMs();
  }

  @Override
  byte[] body() throws Exception {
    byte[] body = request.getBody();
    return body == null ? new byte[0] : body;
  }

  @SuppressWarnings("deprecation")
  private static String methodOf(Request<?> request) {
    String name = methodName(request.getMethod());
    if (name != null) return name;
    try {
      return request.getPostBody() == null ? "GET" : "POST";
    } catch (Exception failsAgainWhenSent) {
      return "POST";
    }
  }

  private static String kindOf(Throwable error) {
    if (error == null) return null;
    Class<?> type = error.getClass();
    while (type.isAnonymousClass()) type = type.getSuperclass();
    String name = type.getName();
    return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
  }
}
