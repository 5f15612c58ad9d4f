package dev.backcourt.testapp.platform;

import android.os.SystemClock;

/** Reports when alarms and jobs come, by the app's own clock. */
final class Stopwatch {
  private static long startMs;

  private Stopwatch() {}

  static void start() {
    startMs = SystemClock.elapsedRealtime();
  }

  static void note(String news) {
    Report.say("at " + (SystemClock.elapsedRealtime() - startMs) + " ms: " + news);
  }
}
