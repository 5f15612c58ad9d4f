package dev.backcourt.testapp.javalibrary;

import android.util.Log;
import java.util.concurrent.Callable;

/** Tests read what the app saw from the log. */
final class Report {
  private Report() {}

  /** Logs the result of the work, or else what it threw and why. */
  static void of(String name, Callable<?> work) {
    String outcome;
    try {
      outcome = String.valueOf(work.call());
    } catch (Exception | LinkageError failure) {
      Log.d("Failure", name, failure);
      outcome = failure.getClass().getSimpleName() + ": " + firstLine(failure);
      if (failure.getCause() != null) outcome += " < " + firstLine(failure.getCause());
    }
    Log.i("Report", name + " = " + outcome);
  }

  private static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).split("\n")[0];
  }
}
