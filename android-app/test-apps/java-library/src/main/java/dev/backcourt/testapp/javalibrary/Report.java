package dev.backcourt.testapp.javalibrary;

import android.util.Log;
import java.util.concurrent.Callable;

/** Tests read what the app saw from the log. */
final class Report {
  private Report() {}

  /** Logs the result of the work, or else the class and the first line of what it threw. */
  static void of(String name, Callable<?> work) {
    String outcome;
    try {
      outcome = String.valueOf(work.call());
    } catch (Exception | LinkageError failure) {
      Log.d("Failure", name, failure);
      outcome = failure.getClass().getSimpleName() + ": " + String.valueOf(failure.getMessage()).split("\n")[0];
    }
    Log.i("Report", name + " = " + outcome);
  }
}
