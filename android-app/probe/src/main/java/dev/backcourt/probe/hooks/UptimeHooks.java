package dev.backcourt.probe.hooks;

import android.graphics.drawable.Drawable;
import android.os.Message;
import android.os.SystemClock;
import android.view.InputEvent;
import android.view.KeyEvent;
import android.view.MotionEvent;
import android.widget.Chronometer;
import dev.backcourt.probe.time.AppClock;
import dev.backcourt.probe.weave.SwapsCall;
import dev.backcourt.probe.weave.SwapsStaticCall;

/** Shows the skipped time in the app's monotonic clocks. The platform's do not jump, so times that cross over are converted. */
public final class UptimeHooks {
  private UptimeHooks() {}

  @SwapsStaticCall(System.class)
  public static long nanoTime() {
    return AppClock.nanoTime();
  }

  @SwapsStaticCall(SystemClock.class)
  public static long uptimeMillis() {
    return SystemClock.uptimeMillis() + AppClock.skippedMs();
  }

  @SwapsStaticCall(SystemClock.class)
  public static long elapsedRealtime() {
    return SystemClock.elapsedRealtime() + AppClock.skippedMs();
  }

  @SwapsStaticCall(SystemClock.class)
  public static long elapsedRealtimeNanos() {
    return SystemClock.elapsedRealtimeNanos() + AppClock.skippedNanos();
  }

  @SwapsCall
  public static long getWhen(Message message) {
    return message.getWhen() == 0 ? 0 : message.getWhen() + AppClock.skippedMs();
  }

  @SwapsCall
  public static long getEventTime(InputEvent event) {
    return event.getEventTime() + AppClock.skippedMs();
  }

  @SwapsCall
  public static long getHistoricalEventTime(MotionEvent event, int position) {
    return event.getHistoricalEventTime(position) + AppClock.skippedMs();
  }

  /** A long press is posted for a time after this one, and would else be due at once. */
  @SwapsCall
  public static long getDownTime(MotionEvent event) {
    return event.getDownTime() + AppClock.skippedMs();
  }

  @SwapsCall
  public static long getDownTime(KeyEvent event) {
    return event.getDownTime() + AppClock.skippedMs();
  }

  @SwapsCall
  public static void scheduleSelf(Drawable drawable, Runnable work, long uptimeMs) {
    drawable.scheduleSelf(work, uptimeMs - AppClock.skippedMs());
  }

  @SwapsCall
  public static void setBase(Chronometer chronometer, long elapsedMs) {
    chronometer.setBase(elapsedMs - AppClock.skippedMs());
  }

  @SwapsCall
  public static long getBase(Chronometer chronometer) {
    return chronometer.getBase() + AppClock.skippedMs();
  }
}
