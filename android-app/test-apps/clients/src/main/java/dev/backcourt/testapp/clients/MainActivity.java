package dev.backcourt.testapp.clients;

import android.app.Activity;
import android.os.Bundle;
import android.util.Log;
import android.widget.TextView;

/** Fetches the extra {@code url} in the way that the extra {@code via} names, and shows and logs what came of it. */
public final class MainActivity extends Activity {
  private TextView result;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    result = new TextView(this);
    setContentView(result);
    String via = extra("via", "connection");
    String url = extra("url", "https://api.example.test/greeting");
    if (via.equals("clocks")) Clocks.years().forEach((name, year) -> Log.i("backcourt", name + " says " + year));
    else if (via.startsWith("volley")) Stacks.fetch(this, via, url);
    else new Thread(() -> fetchBesideVolley(via, url)).start();
  }

  void show(String text) {
    Log.i("backcourt", text);
    runOnUiThread(() -> result.setText(text));
  }

  private void fetchBesideVolley(String via, String url) {
    try {
      if (via.startsWith("okhttp")) show(OkHttp.fetch(via, url));
      else if (via.startsWith("apache")) show(Apache.fetch(via, url));
      else show(Connections.fetch(via, url));
    } catch (Exception error) {
      show("failed: " + error);
    }
  }

  private String extra(String name, String fallback) {
    return getIntent().hasExtra(name) ? getIntent().getStringExtra(name) : fallback;
  }
}
