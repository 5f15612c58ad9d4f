package dev.backcourt.testapp.platform;

import static android.app.AlarmManager.ELAPSED_REALTIME;
import static android.app.AlarmManager.RTC;

import android.app.AlarmManager;
import android.app.PendingIntent;
import android.content.BroadcastReceiver;
import android.content.Context;
import android.content.Intent;
import android.os.Handler;
import android.os.HandlerThread;
import android.os.SystemClock;
import java.util.concurrent.Executors;

/** Sets alarms in every way that Android has, and receives them. */
public class AlarmPlans extends BroadcastReceiver {
  private static final long MINUTE = 60;

  static void set(Context context, String plan) {
    AlarmManager alarms = context.getSystemService(AlarmManager.class);
    switch (plan) {
      case "every-way" -> setInEveryWay(context, alarms);
      case "changed" -> setAndChange(context, alarms);
      case "chain" -> alarms.set(ELAPSED_REALTIME, elapsed(6), intent(context, "link 1"));
      case "repeating" -> {
        alarms.setRepeating(RTC, wall(10), 1000, intent(context, "often"));
        alarms.setInexactRepeating(ELAPSED_REALTIME, elapsed(30), 2 * MINUTE * 1000, intent(context, "seldom"));
      }
      default -> throw new IllegalArgumentException(plan);
    }
  }

  private static void setInEveryWay(Context context, AlarmManager alarms) {
    HandlerThread worker = new HandlerThread("worker");
    worker.start();
    alarms.set(ELAPSED_REALTIME, 0, intent(context, "past"));
    alarms.setExact(RTC, wall(7), intent(context, "exact"));
    alarms.setAndAllowWhileIdle(ELAPSED_REALTIME, elapsed(9), intent(context, "while idle"));
    alarms.setExactAndAllowWhileIdle(RTC, wall(11), intent(context, "exact while idle"));
    alarms.setWindow(RTC, wall(13), 600_000, intent(context, "window"));
    alarms.setAlarmClock(new AlarmManager.AlarmClockInfo(wall(15), null), intent(context, "alarm clock"));
    alarms.set(RTC, wall(17), null, listener("listener"), null);
    alarms.setExact(ELAPSED_REALTIME, elapsed(19), null, listener("exact listener"), new Handler(worker.getLooper()));
    alarms.setWindow(RTC, wall(21), 600_000, null, listener("window listener"), null);
    alarms.setWindow(
        RTC, wall(23), 600_000, null, Executors.newSingleThreadExecutor(work -> new Thread(work, "pool")), listener("executor"));
  }

  private static void setAndChange(Context context, AlarmManager alarms) {
    alarms.set(RTC, wall(6), intent(context, "cancelled with all"));
    alarms.cancelAll();
    alarms.set(RTC, wall(6), intent(context, "moved"));
    alarms.set(RTC, wall(8), intent(context, "moved"));
    alarms.set(RTC, wall(6), intent(context, "cancelled"));
    alarms.cancel(intent(context, "cancelled"));
    alarms.setRepeating(RTC, wall(6), MINUTE * 1000, intent(context, "void"));
    intent(context, "void").cancel();
    AlarmManager.OnAlarmListener listener = listener("cancelled listener");
    alarms.set(RTC, wall(6), null, listener, null);
    alarms.cancel(listener);
  }

  @Override
  public void onReceive(Context context, Intent intent) {
    Stopwatch.note(intent.getAction());
    AlarmManager alarms = context.getSystemService(AlarmManager.class);
    switch (intent.getAction()) {
      case "link 1" -> alarms.set(RTC, wall(6), intent(context, "link 2"));
      case "link 2" -> alarms.set(ELAPSED_REALTIME, elapsed(6), intent(context, "link 3"));
      default -> { }
    }
  }

  private static PendingIntent intent(Context context, String name) {
    return PendingIntent.getBroadcast(context, 0, new Intent(context, AlarmPlans.class).setAction(name), PendingIntent.FLAG_IMMUTABLE);
  }

  private static AlarmManager.OnAlarmListener listener(String name) {
    return () -> Stopwatch.note(name + " on " + Thread.currentThread().getName());
  }

  private static long wall(long inSeconds) {
    return System.currentTimeMillis() + inSeconds * 1000;
  }

  private static long elapsed(long inSeconds) {
    return SystemClock.elapsedRealtime() + inSeconds * 1000;
  }
}
