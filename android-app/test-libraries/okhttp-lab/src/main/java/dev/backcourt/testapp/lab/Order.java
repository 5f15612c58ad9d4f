package dev.backcourt.testapp.lab;

import java.util.Iterator;
import okhttp3.Headers;
import org.json.JSONException;
import org.json.JSONObject;

/** What a spec asks of the lab: {@code GET /scores}, or JSON with that under {@code route} and any other field here. */
final class Order {
  final String method;
  /** A path on the lab's base URL, or a whole URL. */
  final String target;
  final Headers headers;
  /** Sent with every method that must have a body. */
  final String body;
  /** Whether the body may be written only once, which OkHttp heeds from 3.14. */
  final boolean oneShot;
  /** So many calls are made at once. */
  final int times;
  /** Whether to call execute on a thread of the app's, in place of enqueue. */
  final boolean execute;
  /** What becomes of the reply's body: read, close or leave-open. */
  final String reply;
  /** Whether to go through Retrofit, whose Gson converter makes a {@link Court} of the reply. */
  final boolean retrofit;
  /** The name of one of the {@link Scenarios}, to play in place of a plain call, or empty. */
  final String scenario;

  private Order(JSONObject fields) {
    String[] route = fields.optString("route", "GET /").split(" ", 2);
    method = route[0];
    target = route[1];
    headers = headersIn(fields.optJSONObject("headers"));
    body = fields.optString("body", "{}");
    oneShot = fields.optBoolean("oneShot");
    times = fields.optInt("times", 1);
    execute = fields.optBoolean("execute");
    reply = fields.optString("reply", "read");
    retrofit = fields.optBoolean("retrofit");
    scenario = fields.optString("scenario");
  }

  static Order parse(String text) {
    try {
      return new Order(text.startsWith("{") ? new JSONObject(text) : new JSONObject().put("route", text));
    } catch (JSONException error) {
      throw new IllegalArgumentException("This order is not JSON: " + text, error);
    }
  }

  private static Headers headersIn(JSONObject fields) {
    Headers.Builder headers = new Headers.Builder();
    if (fields == null) return headers.build();
    for (Iterator<String> names = fields.keys(); names.hasNext(); ) {
      String name = names.next();
      headers.add(name, fields.optString(name));
    }
    return headers.build();
  }
}
