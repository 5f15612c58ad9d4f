package dev.backcourt.probe.hooks;

import android.app.AlarmManager;
import android.app.AlarmManager.AlarmClockInfo;
import android.app.AlarmManager.OnAlarmListener;
import android.app.PendingIntent;
import android.os.Handler;
import android.os.Looper;
import dev.backcourt.probe.time.Alarm;
import dev.backcourt.probe.time.Alarms;
import dev.backcourt.probe.time.NewerApi;
import dev.backcourt.probe.weave.SwapsCall;
import java.util.concurrent.Executor;

/** Sets each alarm by the system's clocks rather than the app's, and notes it once the system has taken it. */
public final class AlarmHooks {
  private AlarmHooks() {}

  @SwapsCall
  public static void set(AlarmManager manager, int type, long atMs, PendingIntent intent) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.set(type, alarm.systemTimeMs(), intent);
    Alarms.add(alarm.sending(intent, 0));
  }

  @SwapsCall
  public static void setExact(AlarmManager manager, int type, long atMs, PendingIntent intent) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.setExact(type, alarm.systemTimeMs(), intent);
    Alarms.add(alarm.sending(intent, 0));
  }

  @SwapsCall
  public static void setAndAllowWhileIdle(AlarmManager manager, int type, long atMs, PendingIntent intent) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.setAndAllowWhileIdle(type, alarm.systemTimeMs(), intent);
    Alarms.add(alarm.sending(intent, 0));
  }

  @SwapsCall
  public static void setExactAndAllowWhileIdle(AlarmManager manager, int type, long atMs, PendingIntent intent) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.setExactAndAllowWhileIdle(type, alarm.systemTimeMs(), intent);
    Alarms.add(alarm.sending(intent, 0));
  }

  @SwapsCall
  public static void setWindow(AlarmManager manager, int type, long atMs, long lengthMs, PendingIntent intent) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.setWindow(type, alarm.systemTimeMs(), lengthMs, intent);
    Alarms.add(alarm.sending(intent, 0));
  }

  @SwapsCall
  public static void setRepeating(AlarmManager manager, int type, long atMs, long intervalMs, PendingIntent intent) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.setRepeating(type, alarm.systemTimeMs(), intervalMs, intent);
    Alarms.add(alarm.sending(intent, intervalMs));
  }

  @SwapsCall
  public static void setInexactRepeating(AlarmManager manager, int type, long atMs, long intervalMs, PendingIntent intent) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.setInexactRepeating(type, alarm.systemTimeMs(), intervalMs, intent);
    Alarms.add(alarm.sending(intent, intervalMs));
  }

  @SwapsCall
  public static void setAlarmClock(AlarmManager manager, AlarmClockInfo info, PendingIntent intent) {
    Alarm alarm = new Alarm(manager, AlarmManager.RTC_WAKEUP, info.getTriggerTime());
    manager.setAlarmClock(new AlarmClockInfo(alarm.systemTimeMs(), info.getShowIntent()), intent);
    Alarms.add(alarm.sending(intent, 0));
  }

  @SwapsCall
  public static void set(AlarmManager manager, int type, long atMs, String tag, OnAlarmListener listener, Handler handler) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.set(type, alarm.systemTimeMs(), tag, listener, handler);
    Alarms.add(alarm.calling(listener, postingTo(handler)));
  }

  @SwapsCall
  public static void setExact(AlarmManager manager, int type, long atMs, String tag, OnAlarmListener listener, Handler handler) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.setExact(type, alarm.systemTimeMs(), tag, listener, handler);
    Alarms.add(alarm.calling(listener, postingTo(handler)));
  }

  @SwapsCall
  public static void setWindow(
      AlarmManager manager, int type, long atMs, long lengthMs, String tag, OnAlarmListener listener, Handler handler) {
    Alarm alarm = new Alarm(manager, type, atMs);
    manager.setWindow(type, alarm.systemTimeMs(), lengthMs, tag, listener, handler);
    Alarms.add(alarm.calling(listener, postingTo(handler)));
  }

  @SwapsCall
  public static void setWindow(
      AlarmManager manager, int type, long atMs, long lengthMs, String tag, final Executor executor, OnAlarmListener listener) {
    Alarm alarm = new Alarm(manager, type, atMs);
    Class<?>[] types = {int.class, long.class, long.class, String.class, Executor.class, OnAlarmListener.class};
    NewerApi.call(manager, "setWindow", types, type, alarm.systemTimeMs(), lengthMs, tag, executor, listener);
    Alarms.add(alarm.calling(listener, new Executor() {
      @Override
      public void execute(Runnable work) {
        ExecutorHooks.execute(executor, work);
      }
    }));
  }

  @SwapsCall
  public static void cancel(AlarmManager manager, PendingIntent intent) {
    Alarms.remove(intent);
    manager.cancel(intent);
  }

  @SwapsCall
  public static void cancel(AlarmManager manager, OnAlarmListener listener) {
    Alarms.remove(listener);
    manager.cancel(listener);
  }

  @SwapsCall
  public static void cancelAll(AlarmManager manager) {
    Alarms.removeAll();
    NewerApi.call(manager, "cancelAll");
  }

  @SwapsCall
  public static void cancel(PendingIntent intent) {
    intent.cancel();
    Alarms.remove(intent);
  }

  private static Executor postingTo(Handler given) {
    final Handler handler = given == null ? new Handler(Looper.getMainLooper()) : given;
    return new Executor() {
      @Override
      public void execute(Runnable work) {
        handler.post(work);
      }
    };
  }
}
