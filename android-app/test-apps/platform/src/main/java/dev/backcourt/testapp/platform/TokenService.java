package dev.backcourt.testapp.platform;

import android.app.IntentService;
import android.content.Intent;
import android.os.Bundle;
import android.os.ResultReceiver;
import com.android.volley.DefaultRetryPolicy;
import com.android.volley.Request;
import com.android.volley.toolbox.JsonObjectRequest;
import com.android.volley.toolbox.RequestFuture;
import java.util.concurrent.ExecutionException;
import org.json.JSONObject;

/** Refreshes the token on its own thread. */
@SuppressWarnings("deprecation")
public class TokenService extends IntentService {
  public TokenService() {
    super("tokens");
  }

  @Override
  protected void onHandleIntent(Intent intent) {
    RequestFuture<JSONObject> reply = RequestFuture.newFuture();
    String url = intent.getStringExtra("base") + "/token";
    Profile.queue(this).add(
        new JsonObjectRequest(Request.Method.POST, url, new JSONObject(), reply, reply)
            .setRetryPolicy(new DefaultRetryPolicy(10_000, 0, 1)));
    try {
      Bundle result = new Bundle();
      result.putString("token", reply.get().optString("access_token"));
      intent.<ResultReceiver>getParcelableExtra("reply").send(0, result);
    } catch (ExecutionException | InterruptedException failure) {
      Report.say("refresh: " + failure);
    }
  }

  @Override
  public void onDestroy() {
    super.onDestroy();
    Report.say("service destroyed");
  }
}
