package dev.backcourt.testapp.latework.time;

import android.app.Activity;
import android.net.Uri;
import android.os.Handler;
import android.os.Looper;
import android.util.Log;
import com.android.volley.DefaultRetryPolicy;
import com.android.volley.RequestQueue;
import com.android.volley.toolbox.BasicNetwork;
import com.android.volley.toolbox.HurlStack;
import com.android.volley.toolbox.NoCache;
import com.android.volley.toolbox.StringRequest;

/** What a journey is given. Its delays are counted in units, so that it runs alike with a short one and a long one. */
final class Journey {
  interface Task {
    void run() throws Exception;
  }

  /** One thread, so that marks arrive in the order in which they were made. */
  private static final RequestQueue MARKS = new RequestQueue(new NoCache(), new BasicNetwork(new HurlStack()), 1);
  private static final int MARK_TIMEOUT_MS = 60_000;

  static {
    MARKS.start();
  }

  final String name;
  final Activity activity;
  final String url;
  final Handler main = new Handler(Looper.getMainLooper());
  private final long unitMs;

  Journey(String name, Activity activity, long unitMs, String url) {
    this.name = name;
    this.activity = activity;
    this.unitMs = unitMs;
    this.url = url;
  }

  long ms(int units) {
    return units * unitMs;
  }

  /** Tells the log and the server that the journey has got this far. */
  void mark(String what) {
    Log.i("backcourt", name + ": " + what);
    String target = "http://marks.example.test/mark?journey=" + name + "&what=" + Uri.encode(what);
    StringRequest request = new StringRequest(target, body -> {}, error -> Log.i("backcourt", "lost the mark " + what + ": " + error));
    MARKS.add(request.setShouldCache(false).setRetryPolicy(new DefaultRetryPolicy(MARK_TIMEOUT_MS, 0, 0)));
  }

  /** Only the class is a mark. In real time too, OkHttp's message depends on whether its watchdog or the socket is first. */
  void failed(Throwable error) {
    Log.i("backcourt", name + " threw " + error);
    mark(error.getClass().getName());
  }

  void after(int units, Runnable action) {
    main.postDelayed(action, ms(units));
  }

  void attempt(Task task) {
    try {
      task.run();
    } catch (Exception error) {
      failed(error);
    }
  }

  Thread inThread(Task task) {
    Thread thread = new Thread(() -> attempt(task), name);
    thread.start();
    return thread;
  }

  IllegalStateException unknown() {
    return new IllegalStateException("There is no mode " + name);
  }
}
