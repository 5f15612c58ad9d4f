package dev.backcourt.probe.hooks;

import dev.backcourt.probe.WallClock;
import dev.backcourt.probe.time.TimerSchedule;
import dev.backcourt.probe.weave.SwapsCall;
import java.util.Date;
import java.util.Timer;
import java.util.TimerTask;

/** Follows {@link Timer}. It reads the device's wall clock, so a date of the app's is converted. */
public final class TimerHooks {
  private TimerHooks() {}

  @SwapsCall
  public static void schedule(Timer timer, TimerTask task, long delayMs) {
    TimerSchedule schedule = new TimerSchedule(timer, task, delayMs, 0, false);
    timer.schedule(task, delayMs);
    schedule.begin();
  }

  @SwapsCall
  public static void schedule(Timer timer, TimerTask task, Date time) {
    TimerSchedule schedule = new TimerSchedule(timer, task, delayUntil(time), 0, false);
    timer.schedule(task, onDevice(time));
    schedule.begin();
  }

  @SwapsCall
  public static void schedule(Timer timer, TimerTask task, long delayMs, long periodMs) {
    TimerSchedule schedule = new TimerSchedule(timer, task, delayMs, periodMs, false);
    timer.schedule(task, delayMs, periodMs);
    schedule.begin();
  }

  @SwapsCall
  public static void schedule(Timer timer, TimerTask task, Date first, long periodMs) {
    TimerSchedule schedule = new TimerSchedule(timer, task, delayUntil(first), periodMs, false);
    timer.schedule(task, onDevice(first), periodMs);
    schedule.begin();
  }

  @SwapsCall
  public static void scheduleAtFixedRate(Timer timer, TimerTask task, long delayMs, long periodMs) {
    TimerSchedule schedule = new TimerSchedule(timer, task, delayMs, periodMs, true);
    timer.scheduleAtFixedRate(task, delayMs, periodMs);
    schedule.begin();
  }

  @SwapsCall
  public static void scheduleAtFixedRate(Timer timer, TimerTask task, Date first, long periodMs) {
    TimerSchedule schedule = new TimerSchedule(timer, task, delayUntil(first), periodMs, true);
    timer.scheduleAtFixedRate(task, onDevice(first), periodMs);
    schedule.begin();
  }

  @SwapsCall
  public static boolean cancel(TimerTask task) {
    boolean wasTakenOver = TimerSchedule.cancelled(task);
    return task.cancel() || wasTakenOver;
  }

  @SwapsCall
  public static void cancel(Timer timer) {
    timer.cancel();
    TimerSchedule.cancelled(timer);
  }

  @SwapsCall
  public static long scheduledExecutionTime(TimerTask task) {
    return TimerSchedule.scheduledTimeOf(task);
  }

  private static long delayUntil(Date time) {
    return Math.max(0, time.getTime() - WallClock.nowMs());
  }

  /** The timer refuses a date before 1970, which only the app's own should be. */
  private static Date onDevice(Date time) {
    return time.getTime() < 0 ? time : new Date(Math.max(0, time.getTime() - WallClock.offsetMs()));
  }
}
