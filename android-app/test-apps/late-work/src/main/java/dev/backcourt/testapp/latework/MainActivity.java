package dev.backcourt.testapp.latework;

import android.app.Activity;
import android.content.Intent;
import android.os.Bundle;
import android.os.Handler;
import android.os.Looper;
import android.os.Process;
import android.os.SystemClock;
import android.util.Log;
import android.view.View;
import android.view.accessibility.AccessibilityNodeInfo;
import android.widget.Button;
import android.widget.LinearLayout;
import android.widget.TextView;
import com.android.volley.Request;
import com.android.volley.RequestQueue;
import com.android.volley.toolbox.StringRequest;
import com.android.volley.toolbox.Volley;
import dev.backcourt.testapp.latework.time.Journeys;

/**
 * Does what the extra {@code mode} names at its start, and what {@code tap} names when Go is tapped. A name with a slash is one of
 * the {@link Journeys}.
 */
public final class MainActivity extends Activity {
  private static volatile long turns;

  private final Handler main = new Handler(Looper.getMainLooper());
  private RequestQueue queue;
  private Work work;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    queue = Volley.newRequestQueue(this);
    work = new Work(extra("via", "main"));
    Button go = new Button(this);
    go.setText("Go");
    go.setContentDescription("Go");
    go.setOnClickListener(view -> run(extra("tap", "none")));
    TextView text = new TextView(this);
    text.setText(extra("text", "hello"));
    LinearLayout column = new LinearLayout(this);
    column.setOrientation(LinearLayout.VERTICAL);
    column.setPadding(0, 300, 0, 0);
    column.addView(go);
    column.addView(text);
    setContentView(column);
    run(extra("mode", "none"));
  }

  private void run(String mode) {
    long ms = Long.parseLong(extra("ms", "0"));
    switch (mode) {
      case "none" -> {}
      case "get" -> get();
      case "handler" -> main.postDelayed(this::get, ms);
      case "retry" -> pay(Integer.parseInt(extra("retries", "2")), ms);
      case "log" -> Log.i("backcourt", extra("text", ""));
      case "latecrash" -> main.postDelayed(() -> fail("late crash"), ms);
      case "bgcrash" -> new Thread(() -> {
        SystemClock.sleep(ms);
        fail("bg crash");
      }).start();
      case "recurse" -> main.post(() -> recurse(0));
      case "swallow" -> {
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> System.exit(10));
        main.post(() -> fail("own handler"));
      }
      case "exit" -> main.post(() -> System.exit(1));
      case "halt" -> main.post(() -> Runtime.getRuntime().halt(1));
      case "killself" -> main.post(() -> Process.killProcess(Process.myPid()));
      case "signal" -> main.post(() -> Process.sendSignal(Process.myPid(), Process.SIGNAL_KILL));
      case "bgloop" -> new Thread(MainActivity::spin, "spinner").start();
      case "hop" -> work.hop(Integer.parseInt(extra("hops", "0")), this::get);
      case "compute" -> work.computeUntilReleased();
      case "compute-again" -> work.computeAgain(ms, this::get);
      case "unreadable" -> getWindow().getDecorView().setAccessibilityDelegate(new View.AccessibilityDelegate() {
        @Override
        public void onInitializeAccessibilityNodeInfo(View view, AccessibilityNodeInfo node) {
          throw new NoSuchMethodError("while the screen was read");
        }
      });
      case "lose-tasks" -> Work.loseTasks();
      case "next-screen" -> {
        startActivity(new Intent(this, MainActivity.class).putExtra("mode", "get"));
        finish();
      }
      default -> Journeys.start(mode, this, ms, extra("url", "https://api.example.test/late"));
    }
  }

  /** The extra {@code url} may hold several, with {@code ||} between them. */
  private void get() {
    for (String url : extra("url", "https://api.example.test/late").split("\\|\\|")) {
      queue.add(new StringRequest(url, body -> Log.i("backcourt", "got " + body), error -> Log.i("backcourt", "err " + error)));
    }
  }

  /** Each pause is longer than the last by the factor in the extra {@code growth}. */
  private void pay(int retries, long pauseMs) {
    long nextPauseMs = pauseMs * Long.parseLong(extra("growth", "1"));
    StringRequest request = new StringRequest(Request.Method.POST, "https://api.example.test/pay", body -> {}, error -> {
      if (retries > 0) main.postDelayed(() -> pay(retries - 1, nextPauseMs), pauseMs);
    });
    queue.add(request.setShouldCache(false));
  }

  private String extra(String name, String fallback) {
    String value = getIntent().getStringExtra(name);
    return value == null ? fallback : value;
  }

  private static void spin() {
    while (true) turns++;
  }

  private static int recurse(int depth) {
    return recurse(depth + 1) + 1;
  }

  private static void fail(String message) {
    throw new IllegalStateException(message);
  }
}
