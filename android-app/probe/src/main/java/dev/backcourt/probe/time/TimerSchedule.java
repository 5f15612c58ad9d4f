package dev.backcourt.probe.time;

import dev.backcourt.probe.WallClock;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import java.util.WeakHashMap;

/**
 * A task of a {@link Timer}, which has no way to move one. When a run has to come early, the task is taken off the timer,
 * and from then on a stand-in on the same timer makes each of its runs.
 */
public final class TimerSchedule {
  private static final Map<TimerTask, TimerSchedule> open =
      Collections.synchronizedMap(new IdentityHashMap<TimerTask, TimerSchedule>());

  /** When the latest run that a stand-in made was due, in app time. */
  private static final Map<TimerTask, Long> lastDueNanos = Collections.synchronizedMap(new WeakHashMap<TimerTask, Long>());

  private final Timer timer;
  private final TimerTask task;
  /** 0 for a task that runs once. */
  private final long periodNanos;
  private final boolean isFixedRate;
  private final Run first;

  private volatile boolean isTakenOver;

  public TimerSchedule(Timer timer, TimerTask task, long delayMs, long periodMs, boolean isFixedRate) {
    this.timer = timer;
    this.task = task;
    this.isFixedRate = isFixedRate;
    periodNanos = nanosOf(periodMs);
    first = new Run(AppClock.nanoTime() + nanosOf(delayMs), AppClock.skippedNanos());
  }

  /** Call once the timer has accepted the task. */
  public void begin() {
    open.put(task, this);
    Deadlines.add(first);
  }

  /** Returns whether this has kept a run from happening, where the task itself no longer knows. */
  public static boolean cancelled(TimerTask task) {
    TimerSchedule schedule = open.remove(task);
    return schedule != null && schedule.isTakenOver;
  }

  public static void cancelled(Timer timer) {
    for (TimerSchedule schedule : open.values().toArray(new TimerSchedule[0])) {
      if (schedule.timer == timer) open.remove(schedule.task);
    }
  }

  /** By the app's wall clock. */
  public static long scheduledTimeOf(TimerTask task) {
    Long dueNanos = lastDueNanos.get(task);
    if (dueNanos == null) return task.scheduledExecutionTime() + WallClock.offsetMs();
    return WallClock.nowMs() - (AppClock.nanoTime() - dueNanos) / AppClock.NANOS_PER_MS;
  }

  private static long nanosOf(long ms) {
    return Math.min(ms, 2 * Deadline.NEVER_NANOS / AppClock.NANOS_PER_MS) * AppClock.NANOS_PER_MS;
  }

  /** On the timer's thread. False if the task has run for the last time, or was cancelled. */
  private boolean takeOver() {
    if (open.get(task) != this) return false;
    // An override may do more than cancel. Such a task stays on the timer too, where it is due much later.
    if (!isTakenOver && !overridesCancel() && !task.cancel()) return false;
    isTakenOver = true;
    return true;
  }

  private boolean overridesCancel() {
    try {
      return task.getClass().getMethod("cancel").getDeclaringClass() != TimerTask.class;
    } catch (NoSuchMethodException impossible) {
      throw new AssertionError(impossible);
    }
  }

  private void runTakenOver(long dueNanos) {
    boolean mayRun = takeOver();
    if (!mayRun || periodNanos == 0) open.remove(task);
    // Unlike a pool, a timer counts a fixed delay from the start of a run. No real timer is armed for the next.
    else Deadlines.add(new Run((isFixedRate ? dueNanos : AppClock.nanoTime()) + periodNanos, -1));
    if (!mayRun) return;
    lastDueNanos.put(task, dueNanos);
    task.run();
  }

  private final class Run extends Deadline {
    Run(long dueNanos, long skippedWhenArmed) {
      super(dueNanos, skippedWhenArmed);
    }

    @Override
    protected String describe() {
      return "a Timer's " + Names.of(task);
    }

    @Override
    protected boolean isPending() {
      return open.get(task) == TimerSchedule.this;
    }

    @Override
    protected void ringEarly() {
      try {
        timer.schedule(new TimerTask() {
          @Override
          public void run() {
            runTakenOver(dueNanos);
          }
        }, 0);
      } catch (IllegalStateException timerHasEnded) {
        open.remove(task);
      }
    }

    @Override
    protected void rangOnTime() {
      if (periodNanos == 0) {
        open.remove(task);
        return;
      }
      long inNanos = (task.scheduledExecutionTime() - System.currentTimeMillis()) * AppClock.NANOS_PER_MS + periodNanos;
      // The run that is due may not have begun yet.
      Deadlines.add(new Run(AppClock.nanoTime() + (inNanos > 0 ? inNanos : periodNanos), AppClock.skippedNanos()));
    }
  }
}
