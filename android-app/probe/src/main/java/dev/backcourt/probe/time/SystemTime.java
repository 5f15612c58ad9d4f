package dev.backcourt.probe.time;

import android.os.SystemClock;

/** {@code elapsedRealtime}, by which the system keeps alarms and jobs, as the system and the app each see it. */
final class SystemTime {
  /** What the system will do this soon is left to it. To do it in its place might be to do it twice. */
  static final long IMMINENT_MS = 200;
  /** Times are cut to this, so that sums of them stay within a long, also in nanoseconds. */
  static final long CENTURY_MS = 100L * 365 * 24 * 3600 * 1000;

  private SystemTime() {}

  static long realMs() {
    return SystemClock.elapsedRealtime();
  }

  static long appMs() {
    return realMs() + AppClock.skippedMs();
  }

  static boolean isImminent(long realMs) {
    return realMs - realMs() < IMMINENT_MS;
  }

  static long nanosUntil(long appMs) {
    return Math.max(0, appMs - appMs()) * AppClock.NANOS_PER_MS;
  }
}
