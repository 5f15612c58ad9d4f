package dev.backcourt.testapp.lab;

import android.util.Log;
import java.io.IOException;
import java.util.Arrays;
import okhttp3.Response;

/** For the benchmark: makes the order's calls one after another, and logs the median round trip of the later half. */
final class RoundTrips {
  private RoundTrips() {}

  static void time(Lab lab, Order order) {
    new Thread(() -> {
      try {
        Log.i("load", "median " + medianNanos(lab, order));
      } catch (IOException error) {
        Log.i("load", "failed " + error);
      }
    }).start();
  }

  private static long medianNanos(Lab lab, Order order) throws IOException {
    long[] nanos = new long[order.times];
    for (int index = 0; index < nanos.length; index++) {
      long started = System.nanoTime();
      try (Response response = lab.client.newCall(lab.request(order)).execute()) {
        if (!response.isSuccessful()) throw new IOException("status " + response.code());
        response.body().string();
      }
      nanos[index] = System.nanoTime() - started;
    }
    long[] warm = Arrays.copyOfRange(nanos, nanos.length / 2, nanos.length);
    Arrays.sort(warm);
    return warm[warm.length / 2];
  }
}
