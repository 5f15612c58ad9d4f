package dev.backcourt.testapp.load;

import android.app.Activity;
import android.os.Bundle;
import android.util.Log;
import com.android.volley.RequestQueue;
import com.android.volley.toolbox.StringRequest;
import com.android.volley.toolbox.Volley;
import java.util.Arrays;

/** Fetches the extra {@code url} {@code count} times, one after another, and logs the median round trip of the later half. */
public final class LoadActivity extends Activity {
  private RequestQueue queue;
  private long[] roundTripNanos;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    queue = Volley.newRequestQueue(this);
    roundTripNanos = new long[getIntent().getIntExtra("count", 1)];
    fetch(0);
  }

  private void fetch(int index) {
    if (index == roundTripNanos.length) {
      long[] warm = Arrays.copyOfRange(roundTripNanos, index / 2, index);
      Arrays.sort(warm);
      Log.i("load", "median " + warm[warm.length / 2]);
      return;
    }
    long started = System.nanoTime();
    queue.add(new StringRequest(
        getIntent().getStringExtra("url"),
        body -> {
          roundTripNanos[index] = System.nanoTime() - started;
          fetch(index + 1);
        },
        error -> Log.i("load", "failed " + error)));
  }
}
