package dev.backcourt.testapp.oldvolley;

import android.app.Activity;
import android.os.Bundle;
import android.widget.Button;
import android.widget.LinearLayout;
import android.widget.TextView;
import com.android.volley.DefaultRetryPolicy;
import com.android.volley.NetworkResponse;
import com.android.volley.Request;
import com.android.volley.RequestQueue;
import com.android.volley.Response;
import com.android.volley.toolbox.HttpClientStack;
import com.android.volley.toolbox.HttpHeaderParser;
import com.android.volley.toolbox.Volley;
import java.nio.charset.StandardCharsets;
import org.apache.http.impl.client.DefaultHttpClient;

/** Each tap on Fetch queues one request of the app's own class. The extra {@code apache} picks that client. */
public final class MainActivity extends Activity {
  private TextView result;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    RequestQueue queue = getIntent().hasExtra("apache")
        ? Volley.newRequestQueue(this, new HttpClientStack(new DefaultHttpClient()))
        : Volley.newRequestQueue(this);
    int timeoutMs = getIntent().getIntExtra("timeoutMs", 60_000);
    result = new TextView(this);
    LinearLayout screen = new LinearLayout(this);
    screen.setOrientation(LinearLayout.VERTICAL);
    screen.addView(button("Fetch", () -> queue.add(new Greeting().setRetryPolicy(new DefaultRetryPolicy(timeoutMs, 1, 1f)))));
    screen.addView(button("Cancel", () -> queue.cancelAll((RequestQueue.RequestFilter) request -> true)));
    screen.addView(result);
    setContentView(screen);
  }

  private Button button(String name, Runnable action) {
    Button button = new Button(this);
    button.setText(name);
    button.setContentDescription(name);
    button.setOnClickListener(view -> action.run());
    return button;
  }

  private final class Greeting extends Request<String> {
    Greeting() {
      super(Method.GET, "https://api.example.test/greeting", error -> result.setText(error.toString()));
    }

    @Override
    protected Response<String> parseNetworkResponse(NetworkResponse raw) {
      return Response.success(new String(raw.data, StandardCharsets.UTF_8), HttpHeaderParser.parseCacheHeaders(raw));
    }

    @Override
    protected void deliverResponse(String text) {
      result.setText(text);
    }
  }
}
