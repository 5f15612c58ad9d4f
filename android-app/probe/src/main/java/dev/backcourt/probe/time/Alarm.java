package dev.backcourt.probe.time;

import android.app.AlarmManager;
import android.app.AlarmManager.OnAlarmListener;
import android.app.PendingIntent;
import android.content.Intent;
import android.os.Bundle;
import android.os.Handler;
import android.os.Looper;
import dev.backcourt.probe.WallClock;
import java.util.concurrent.Executor;

/** An alarm that the system holds. Once it is added, the lock of {@link Alarms} guards it. */
public final class Alarm {
  /** Android's, unless the device says otherwise. */
  private static final long SHORTEST_DELAY_MS = Long.getLong("backcourt.shortestAlarmMs", 5000);

  private static final long SHORTEST_INTERVAL_MS = 60000;

  private final AlarmManager manager;
  private final int type;
  private final boolean byWallClock;

  private PendingIntent intent;
  private OnAlarmListener listener;
  private Executor executor;
  private long intervalMs;
  private long appDueMs;
  private long realDueMs;

  /** @param atMs by the app's clock of that type */
  public Alarm(AlarmManager manager, int type, long atMs) {
    this.manager = manager;
    this.type = type;
    byWallClock = type == AlarmManager.RTC || type == AlarmManager.RTC_WAKEUP;
    long askedMs = Math.max(atMs, 0) - (byWallClock ? WallClock.nowMs() : SystemTime.appMs());
    long delayMs = Math.max(SHORTEST_DELAY_MS, Math.min(askedMs, SystemTime.CENTURY_MS));
    appDueMs = SystemTime.appMs() + delayMs;
    realDueMs = SystemTime.realMs() + delayMs;
  }

  /** When it is due, by the system's clock of its type. */
  public long systemTimeMs() {
    return byWallClock ? System.currentTimeMillis() + realDueMs - SystemTime.realMs() : realDueMs;
  }

  /** @param everyMs 0 for an alarm that rings once */
  public Alarm sending(PendingIntent intent, long everyMs) {
    this.intent = intent;
    intervalMs = everyMs <= 0 ? 0 : Math.max(SHORTEST_INTERVAL_MS, Math.min(everyMs, SystemTime.CENTURY_MS));
    return this;
  }

  public Alarm calling(OnAlarmListener listener, Executor executor) {
    this.listener = listener;
    this.executor = executor;
    return this;
  }

  /** An alarm replaces one with an equal target. */
  Object target() {
    return intent == null ? listener : intent;
  }

  long appDueMs() {
    return appDueMs;
  }

  long realDueMs() {
    return realDueMs;
  }

  String describe() {
    if (listener != null) return "an alarm for " + listener.getClass().getName();
    return intervalMs == 0 ? "an alarm" : "an alarm that repeats every " + intervalMs / 1000 + " s";
  }

  /** Follows the system, which rings it by itself. Returns whether it will ring again. */
  boolean pass() {
    appDueMs += intervalMs;
    realDueMs += intervalMs;
    return intervalMs > 0;
  }

  /**
   * Rings in the system's place, since the system would take 5 s at least. Returns whether it will ring again.
   *
   * @param delivered run once the app has the alarm, or cannot get it
   */
  boolean ring(Runnable delivered) {
    if (listener != null) {
      callListener(delivered);
      return false;
    }
    // The system is told first, since the receiver may set the alarm anew.
    if (pass()) {
      realDueMs = SystemTime.realMs() + Math.max(SHORTEST_DELAY_MS, appDueMs - SystemTime.appMs());
      manager.setRepeating(type, systemTimeMs(), intervalMs, intent);
    } else {
      manager.cancel(intent);
    }
    return sendIntent(delivered) && intervalMs > 0;
  }

  private void callListener(Runnable delivered) {
    manager.cancel(listener);
    try {
      executor.execute(new Runnable() {
        @Override
        public void run() {
          listener.onAlarm();
        }
      });
    } finally {
      delivered.run();
    }
  }

  private boolean sendIntent(final Runnable delivered) {
    PendingIntent.OnFinished onFinished = new PendingIntent.OnFinished() {
      @Override
      public void onSendFinished(PendingIntent sent, Intent filled, int code, String data, Bundle extras) {
        delivered.run();
      }
    };
    try {
      intent.send(0, onFinished, new Handler(Looper.getMainLooper()));
      return true;
    } catch (PendingIntent.CanceledException cancelled) {
      manager.cancel(intent);
      delivered.run();
      return false;
    }
  }
}
