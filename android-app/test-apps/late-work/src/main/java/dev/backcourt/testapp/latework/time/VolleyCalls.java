package dev.backcourt.testapp.latework.time;

import android.os.SystemClock;
import com.android.volley.DefaultRetryPolicy;
import com.android.volley.RequestQueue;
import com.android.volley.RetryPolicy;
import com.android.volley.TimeoutError;
import com.android.volley.VolleyError;
import com.android.volley.toolbox.StringRequest;
import com.android.volley.toolbox.Volley;

/** Requests by Volley, on HurlStack. */
final class VolleyCalls {
  private VolleyCalls() {}

  static void start(Journey journey, String way) {
    RequestQueue queue = Volley.newRequestQueue(journey.activity);
    int unitMs = (int) journey.ms(1);
    switch (way) {
      case "timeout" -> get(journey, queue, new DefaultRetryPolicy(2 * unitMs, 0, 0));
      case "back-off" -> get(journey, queue, new DefaultRetryPolicy(unitMs, 2, 1));
      case "sleeping-policy" -> get(journey, queue, new DefaultRetryPolicy(2 * unitMs, 1, 0) {
        @Override
        public void retry(VolleyError error) throws VolleyError {
          super.retry(error);
          SystemClock.sleep(unitMs);
        }
      });
      case "poll" -> poll(journey, queue);
      default -> throw journey.unknown();
    }
  }

  private static void get(Journey journey, RequestQueue queue, RetryPolicy policy) {
    StringRequest request = new StringRequest(journey.url, body -> journey.mark("got " + body), error -> {
      // R8 renames the class.
      if (error instanceof TimeoutError) journey.mark("TimeoutError");
      else journey.failed(error.getCause() == null ? error : error.getCause());
    });
    queue.add(request.setShouldCache(false).setShouldRetryServerErrors(true).setRetryPolicy(policy));
  }

  /** A request at once and after every unit, for ever, with no marks. */
  private static void poll(Journey journey, RequestQueue queue) {
    queue.add(new StringRequest(journey.url, body -> {}, journey::failed).setShouldCache(false));
    journey.after(1, () -> poll(journey, queue));
  }
}
