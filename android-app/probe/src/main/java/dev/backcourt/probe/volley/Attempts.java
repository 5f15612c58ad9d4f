package dev.backcourt.probe.volley;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.Probe;
import java.util.HashMap;
import java.util.Map;

/** One trip through an HTTP stack. It lasts until the body is read, which is after the stack has returned. */
public final class Attempts {
  /** The call whose stack this thread is inside. The tag cannot say so, since a stack may drop it before it delegates. */
  private static final ThreadLocal<Call> inStack = new ThreadLocal<>();

  private Attempts() {}

  /** Returns null when one stack calls another within an attempt, or the request came from no queue. */
  public static VolleyCall begin(Object request, Map<String, String> headers) {
    try {
      VolleyCall call = Requests.find(request);
      if (call == null || call == inStack.get() || (headers != null && headers.containsKey(Call.TAG_HEADER))) return null;
      Event event = call.beginAttempt();
      Integer timeoutMs = call.timeoutMs();
      if (timeoutMs != null) event.put("timeoutMs", timeoutMs);
      if (call.method.equals("DELETE")) event.put("bodyBytes", bodyBytes(call));
      event.emit();
      inStack.set(call);
      return call;
    } catch (Throwable fault) {
      Probe.report(fault);
      return null;
    }
  }

  public static Map<String, String> tagged(Call call, Map<String, String> headers) {
    Map<String, String> copy = headers == null ? new HashMap<String, String>() : new HashMap<>(headers);
    copy.put(Call.TAG_HEADER, call.attemptTag);
    return copy;
  }

  public static void leftStack() {
    inStack.remove();
  }

  /** Asked of a DELETE alone: Volley never asks for that body, so nothing else shows that there was one. */
  private static int bodyBytes(VolleyCall call) {
    try {
      byte[] body = call.body();
      return body == null ? 0 : body.length;
    } catch (Exception noBody) {
      return 0;
    }
  }
}
