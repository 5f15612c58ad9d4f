package dev.backcourt.probe.hooks;

import android.os.Looper;
import com.android.volley.NetworkResponse;
import com.android.volley.Request;
import com.android.volley.Response;
import com.android.volley.VolleyError;
import dev.backcourt.probe.Call;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.volley.Requests;
import java.nio.charset.StandardCharsets;
import org.json.JSONArray;
import org.json.JSONObject;

/** Reports parsing and delivery. */
public final class Results {
  private Results() {}

  public static void parsed(Request<?> request, NetworkResponse raw, Response<?> parsed) {
    try {
      Call call = Requests.find(request);
      if (call == null || parsed == null) return;
      Event event = onThread(call, "parse").put("status", raw.statusCode);
      event.put("bodyBytes", raw.data == null ? 0 : raw.data.length);
      if (parsed.error != null) describe(event, parsed.error);
      else if (raw.data != null) noteGarbling(event, raw.data, parsed.result);
      event.emit();
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  /** @param error null for a result */
  public static void delivering(Request<?> request, VolleyError error) {
    try {
      Call call = Requests.find(request);
      if (call == null) return;
      Event event = onThread(call, "deliver");
      if (error != null) describe(event, error);
      event.emit();
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  private static Event onThread(Call call, String type) {
    return call.event(type).put("main", Looper.myLooper() == Looper.getMainLooper());
  }

  private static void describe(Event event, VolleyError error) {
    Class<?> type = error.getClass();
    while (type.isAnonymousClass()) type = type.getSuperclass();
    String name = type.getName();
    event.put("error", name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1));
    event.put("detail", error.getMessage());
  }

  /** Looks for the body's first non-ASCII character in the result, read as ISO-8859-1 where UTF-8 was sent. */
  private static void noteGarbling(Event event, byte[] body, Object result) {
    // Only these types are known to print without side effects.
    if (!(result instanceof String || result instanceof JSONObject || result instanceof JSONArray)) return;
    int start = 0;
    while (start < body.length && body[start] >= 0) start++;
    if (start == body.length) return;
    int end = start + 1;
    while (end < body.length && (body[end] & 0xC0) == 0x80) end++;
    String sent = new String(body, start, end - start, StandardCharsets.UTF_8);
    String read = new String(body, start, end - start, StandardCharsets.ISO_8859_1);
    if (sent.indexOf('\uFFFD') < 0 && result.toString().contains(read)) event.put("sent", sent).put("read", read);
  }
}
