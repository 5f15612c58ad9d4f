package dev.backcourt.probe.time;

import android.app.job.JobInfo;
import android.app.job.JobScheduler;
import dev.backcourt.probe.Offline;
import java.util.ArrayList;
import java.util.List;

/**
 * A job that the system holds. Only the system can start one, so when skipped time makes it due, a {@link JobCopy} takes its place.
 * From then on the system knows nothing of its period or its failures, and is given a copy for each run. The lock of {@link Jobs}
 * guards it.
 */
final class Job implements Delivery {
  enum News {
    /** From {@code onStartJob}, with a result that the probe does not see. */
    RETURNED,
    FINISHED,
    FAILED,
    STOPPED
  }

  /** Android may stop a job that has run for this long. */
  private static final long LONGEST_RUN_MS = 10 * 60000;
  /** A job whose deadline follows its earliest time this closely is started once for both. */
  private static final long SAME_TIME_MS = 1000;

  final JobScheduler scheduler;
  final JobInfo info;

  private final JobTimes times;
  private final List<Deadline> deadlines = new ArrayList<>();
  private JobInfo held;
  /** How far the app's clock was ahead when the system worked out its own times for the job. */
  private long skippedMs = AppClock.skippedMs();

  private boolean isRunning;
  private boolean isOverdue;

  Job(JobScheduler scheduler, JobInfo info) {
    this.scheduler = scheduler;
    this.info = info;
    held = info;
    times = new JobTimes(info, SystemTime.appMs());
  }

  JobInfo held() {
    return held;
  }

  boolean isCopied() {
    return held != info;
  }

  boolean isHeld() {
    return scheduler.getPendingJob(info.getId()) != null;
  }

  boolean isRunning() {
    return isRunning;
  }

  void await() {
    removeDeadlines();
    if (times.earliestMs > SystemTime.appMs()) addDeadline(times.earliestMs, false);
    if (times.deadlineMs != JobTimes.NEVER) addDeadline(times.deadlineMs, true);
    // One that waits this long is copied too. Its run will be near the next one, so the probe has to see it end.
    if (held.isPeriodic()) addDeadline(times.earliestMs + JobInfo.getMinPeriodMillis() - LONGEST_RUN_MS, false);
  }

  void drop() {
    removeDeadlines();
    isRunning = false;
  }

  void started() {
    removeDeadlines();
    isRunning = true;
    isOverdue = false;
    times.started(SystemTime.appMs());
  }

  void hear(News news) {
    if (!isRunning) return;
    long nowMs = SystemTime.appMs();
    // The system lets go of a job that runs once, unless it goes on or wants a retry. Of a periodic one that tells nothing.
    boolean isTold = !held.isPeriodic();
    boolean isGone = isTold && !isHeld();
    if (isGone && !info.isPeriodic()) {
      Jobs.forget(scheduler, info.getId());
    } else if (isGone || (!isTold && news == News.FINISHED)) {
      times.succeeded();
      times.nextPeriod(nowMs);
      awaitNextRun();
    } else if (news == News.FAILED || (isTold && news == News.STOPPED)) {
      times.backOff(nowMs, news == News.STOPPED);
      awaitNextRun();
    } else if (!isTold) {
      // It may be over or not, so the next run waits until Android would have stopped this one.
      times.nextPeriod(nowMs);
      removeDeadlines();
      addDeadline(Math.max(times.earliestMs, nowMs + LONGEST_RUN_MS), false);
    }
  }

  @Override
  public String awaited() {
    synchronized (Jobs.class) {
      long nowMs = SystemTime.appMs();
      boolean isDue = isOverdue || nowMs >= times.deadlineMs || (nowMs >= times.earliestMs && mayMeetConstraints());
      return isDue && !isRunning && isHeld() ? describe() + " is due and has not started" : null;
    }
  }

  private boolean mayMeetConstraints() {
    if (info.isRequireDeviceIdle() || (info.getTriggerContentUris() != null && !times.isRetry())) return false;
    return !(JobCopy.needsNetwork(info) && Offline.isOn());
  }

  private void awaitNextRun() {
    isRunning = false;
    // The system counts a back-off from now, but a period from when the job was scheduled.
    if (!info.isPeriodic()) skippedMs = AppClock.skippedMs();
    boolean isSystemRight = !isCopied() && skippedMs == AppClock.skippedMs();
    if (!isSystemRight) hold(JobCopy.after(Math.max(0, times.earliestMs - SystemTime.appMs()), info, times.isRetry()));
    await();
  }

  private void fallDue(long dueMs, boolean isDeadline) {
    // A job whose service is in another process runs and ends unseen.
    if (isOverdue || !isHeld()) return;
    boolean mayHaveRun = !isRunning && !isDeadline && dueMs > times.earliestMs && mayMeetConstraints();
    if (mayHaveRun) return;
    boolean overrides = isDeadline || times.deadlineMs - SystemTime.appMs() < SAME_TIME_MS;
    // A copy carries no deadline, since Android may refuse one that has come close.
    boolean systemKnows = !(isDeadline && isCopied());
    if (systemKnows && SystemTime.isImminent(dueMs - skippedMs)) return;
    isRunning = false;
    isOverdue = overrides;
    hold(overrides ? JobCopy.overdue(info) : JobCopy.after(0, info, times.isRetry()));
  }

  private void hold(JobInfo copy) {
    if (scheduler.schedule(copy) != JobScheduler.RESULT_SUCCESS) throw new IllegalStateException("Android refused " + describe());
    held = copy;
    skippedMs = AppClock.skippedMs();
  }

  private String describe() {
    return (info.isPeriodic() ? "periodic job " : "job ") + info.getId() + " of " + info.getService().getClassName();
  }

  private void addDeadline(final long atMs, final boolean isDeadline) {
    final String what = (isDeadline ? "the deadline of " : times.isRetry() ? "a retry of " : "") + describe();
    Deadline deadline = new Deadline(SystemTime.nanosUntil(atMs)) {
      @Override
      protected String describe() {
        return what;
      }

      @Override
      protected void ringEarly() {
        synchronized (Jobs.class) {
          if (deadlines.remove(this)) fallDue(atMs, isDeadline);
        }
      }
    };
    deadlines.add(deadline);
    Deadlines.add(deadline);
  }

  private void removeDeadlines() {
    for (Deadline deadline : deadlines) Deadlines.remove(deadline);
    deadlines.clear();
  }
}
