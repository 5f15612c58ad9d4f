package dev.backcourt.testapp.platform;

import android.util.Log;
import java.util.concurrent.Callable;

/** Tests read what happened from the log. */
final class Report {
  private Report() {}

  static void say(Object news) {
    Log.i("Report", String.valueOf(news));
  }

  /** Says how the work ended: with its result, or with what it threw. */
  static void attempt(String name, Callable<?> work) {
    try {
      say(name + ": " + work.call());
    } catch (Exception failure) {
      say(name + ": " + failure);
    }
  }

  static void inBackground(String name, Callable<?> work) {
    new Thread(() -> attempt(name, work), name).start();
  }
}
