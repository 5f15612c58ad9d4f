package dev.backcourt.probe.volley;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Event;
import java.nio.charset.StandardCharsets;
import org.json.JSONArray;
import org.json.JSONObject;

/** Reports parsing and delivery. An error is null where there is a result. */
final class Results {
  private Results() {}

  /** @param body null if it is not known */
  static void parsed(Call call, int status, byte[] body, Object result, Throwable error, String kind) {
    Event event = call.parsed(status);
    if (body != null) event.put("bodyBytes", body.length);
    if (error != null) describe(event, error, kind);
    else if (body != null) noteGarbling(event, body, result);
    event.emit();
  }

  static void delivering(Call call, Throwable error, String kind) {
    Event event = call.delivered();
    if (error != null) describe(event, error, kind);
    event.emit();
  }

  private static void describe(Event event, Throwable error, String kind) {
    event.put("error", kind).put("detail", error.getMessage());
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
