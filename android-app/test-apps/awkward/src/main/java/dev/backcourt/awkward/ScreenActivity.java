package dev.backcourt.awkward;

import android.animation.ValueAnimator;
import android.app.Activity;
import android.app.AlertDialog;
import android.content.res.Configuration;
import android.os.Bundle;
import android.os.SystemClock;
import android.util.Log;
import android.view.Choreographer;
import android.widget.Button;
import android.widget.LinearLayout;

/** Puts each thing that happens to it on the timeline. */
public final class ScreenActivity extends Activity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    boolean wide = getResources().getConfiguration().orientation == Configuration.ORIENTATION_LANDSCAPE;
    note(wide ? "created wide" : "created upright");
    LinearLayout column = new LinearLayout(this);
    column.setOrientation(LinearLayout.VERTICAL);
    column.addView(button("Tap", () -> note("tapped")));
    column.addView(button("Ask", this::ask));
    column.addView(button("Draw", this::computeThenDraw));
    column.addView(button("Crash", () -> crash(ScreenActivity::waitBehindDialog)));
    column.addView(button("Survive", () -> crash((thread, error) -> {})));
    setContentView(column);
  }

  @Override
  protected void onResume() {
    super.onResume();
    note("resumed");
  }

  @Override
  protected void onStop() {
    super.onStop();
    note("stopped");
  }

  @Override
  protected void onDestroy() {
    super.onDestroy();
    note("destroyed");
  }

  static void note(String text) {
    Log.i("backcourt", text);
  }

  private Button button(String name, Runnable action) {
    Button button = new Button(this);
    button.setText(name);
    button.setContentDescription(name);
    button.setOnClickListener(view -> action.run());
    return button;
  }

  private void ask() {
    new AlertDialog.Builder(this).setMessage("Sure?").setPositiveButton("Yes", (dialog, which) -> note("agreed")).show();
  }

  /** The computing outlasts the tap's own wait for the screen. */
  private void computeThenDraw() {
    long end = SystemClock.uptimeMillis() + 300;
    new Thread(() -> {
      while (SystemClock.uptimeMillis() < end) Thread.yield();
      runOnUiThread(ScreenActivity::drawSlowly);
    }).start();
  }

  /** Compose, for one, works from frame to frame. These come as far apart as a slow emulator's. */
  private static void drawSlowly() {
    long usualMs = ValueAnimator.getFrameDelay();
    Choreographer.getInstance().postFrameCallback(first -> {
      ValueAnimator.setFrameDelay(200);
      Choreographer.getInstance().postFrameCallback(second -> note("drawn"));
      ValueAnimator.setFrameDelay(usualMs);
    });
  }

  private static void crash(Thread.UncaughtExceptionHandler handler) {
    Thread.setDefaultUncaughtExceptionHandler(handler);
    new Thread(() -> {
      throw new IllegalStateException("on purpose");
    }).start();
  }

  /** What Android's own handler does when an app crashes again. The embedded device's would end the process. */
  private static void waitBehindDialog(Thread thread, Throwable error) {
    Log.e("AndroidRuntime", "FATAL EXCEPTION: " + thread.getName());
    SystemClock.sleep(Integer.MAX_VALUE);
  }
}
