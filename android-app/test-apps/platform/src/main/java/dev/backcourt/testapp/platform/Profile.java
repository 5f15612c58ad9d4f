package dev.backcourt.testapp.platform;

import android.content.Context;
import android.content.Intent;
import android.os.Bundle;
import android.os.Handler;
import android.os.ResultReceiver;
import com.android.volley.AuthFailureError;
import com.android.volley.DefaultRetryPolicy;
import com.android.volley.RequestQueue;
import com.android.volley.toolbox.StringRequest;
import com.android.volley.toolbox.Volley;
import java.util.Map;

/** Loads the profile. When the token is refused, {@link TokenService} gets a new one, and the request is sent again. */
final class Profile {
  private static RequestQueue queue;

  private Profile() {}

  static synchronized RequestQueue queue(Context context) {
    if (queue == null) queue = Volley.newRequestQueue(context.getApplicationContext());
    return queue;
  }

  static void load(Context context, String baseUrl) {
    load(context, baseUrl, "stale", () -> {
      ResultReceiver replay = new ResultReceiver(new Handler(context.getMainLooper())) {
        @Override
        protected void onReceiveResult(int code, Bundle result) {
          load(context, baseUrl, result.getString("token"), () -> Report.say("profile: refused again"));
        }
      };
      context.startService(new Intent(context, TokenService.class).putExtra("base", baseUrl).putExtra("reply", replay));
    });
  }

  private static void load(Context context, String baseUrl, String token, Runnable onRefused) {
    StringRequest request = new StringRequest(baseUrl + "/profile", name -> Report.say("profile: " + name), error -> {
      if (error instanceof AuthFailureError) onRefused.run();
      else Report.say("profile: " + error);
    }) {
      @Override
      public Map<String, String> getHeaders() {
        return Map.of("Authorization", "Bearer " + token);
      }
    };
    queue(context).add(request.setRetryPolicy(new DefaultRetryPolicy(10_000, 0, 1)));
  }
}
