package dev.backcourt.probe.time;

import android.app.job.JobInfo;
import android.os.Build;

/** When a job may run, by the rules of Android's JobSchedulerService. Times are the app's {@code elapsedRealtime}. */
final class JobTimes {
  static final long NEVER = Long.MAX_VALUE;

  private static final int STOPS_PER_FAILURE = Build.VERSION.SDK_INT >= 34 ? 3 : 1;
  private static final long LONGEST_GAP_MS = 30 * 60000;

  private final JobInfo info;
  private final long periodMs;
  private final long flexMs;

  private int failures;
  private int stops;
  /** Of the period that the latest run belongs to, and of the one that the next will. */
  private long windowEndMs;

  private long nextWindowEndMs;

  long earliestMs;
  /** From then on the job runs whatever its constraints. */
  long deadlineMs = NEVER;

  JobTimes(JobInfo info, long nowMs) {
    this.info = info;
    periodMs = bounded(info.getIntervalMillis());
    flexMs = Math.min(info.getFlexMillis(), periodMs);
    windowEndMs = nowMs + periodMs;
    nextWindowEndMs = windowEndMs;
    earliestMs = info.isPeriodic() ? windowEndMs - flexMs : nowMs + bounded(info.getMinLatencyMillis());
    // No public getter tells a deadline of 0 from none. Such a job runs at once either way.
    if (info.getMaxExecutionDelayMillis() > 0) deadlineMs = nowMs + bounded(info.getMaxExecutionDelayMillis());
  }

  boolean isRetry() {
    return failures + stops > 0;
  }

  /** A run that comes before its window is a retry of the one before. */
  void started(long nowMs) {
    if (nowMs + SystemTime.IMMINENT_MS >= earliestMs) windowEndMs = nextWindowEndMs;
    deadlineMs = NEVER;
  }

  /** @param wasStopped the system ended the run, which may count for less than the job's own failure */
  void backOff(long nowMs, boolean wasStopped) {
    if (wasStopped) stops++;
    else failures++;
    int attempts = failures + stops / STOPS_PER_FAILURE;
    boolean isLinear = info.getBackoffPolicy() == JobInfo.BACKOFF_POLICY_LINEAR;
    double factor = isLinear || attempts == 0 ? attempts : Math.scalb(1.0, attempts - 1);
    earliestMs = nowMs + (long) Math.min(info.getInitialBackoffMillis() * factor, JobInfo.MAX_BACKOFF_DELAY_MILLIS);
    nextWindowEndMs = windowEndMs;
  }

  /** Windows keep to the first one's rhythm, however late a run was. A run close to the next window delays or skips it. */
  void nextPeriod(long nowMs) {
    long lateMs = nowMs - windowEndMs;
    long periods = 1;
    long gapMs = 0;
    if (lateMs > 0) {
      boolean isTooClose = periodMs != flexMs && periodMs - flexMs - lateMs % periodMs <= flexMs / 6;
      periods += lateMs / periodMs + (isTooClose ? 1 : 0);
    } else if (-lateMs < LONGEST_GAP_MS) {
      gapMs = Math.max(0, Math.min(periodMs / 6 + lateMs, LONGEST_GAP_MS));
    }
    nextWindowEndMs = windowEndMs + periods * periodMs;
    earliestMs = nextWindowEndMs - Math.min(flexMs, periodMs - gapMs);
  }

  void succeeded() {
    failures = 0;
    stops = 0;
  }

  private static long bounded(long ms) {
    return Math.max(0, Math.min(ms, SystemTime.CENTURY_MS));
  }
}
