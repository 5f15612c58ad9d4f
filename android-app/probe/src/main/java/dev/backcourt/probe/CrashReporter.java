package dev.backcourt.probe;

import java.io.PrintWriter;
import java.io.StringWriter;

/** Tells the harness of an uncaught exception, then lets the app die as it would have. */
final class CrashReporter implements Thread.UncaughtExceptionHandler {
  private static final int FLUSH_TIMEOUT_MS = 2000;

  private final ControlLine line;
  private final Thread.UncaughtExceptionHandler next;

  private CrashReporter(ControlLine line, Thread.UncaughtExceptionHandler next) {
    this.line = line;
    this.next = next;
  }

  static void install(ControlLine line) {
    Thread.setDefaultUncaughtExceptionHandler(new CrashReporter(line, Thread.getDefaultUncaughtExceptionHandler()));
  }

  @Override
  public void uncaughtException(Thread thread, Throwable error) {
    try {
      // Log.getStackTraceString would hide any trace that holds an UnknownHostException.
      StringWriter stack = new StringWriter();
      error.printStackTrace(new PrintWriter(stack));
      new Event("crash").put("error", error.toString()).put("stack", stack.toString()).emit();
      line.flush().join(FLUSH_TIMEOUT_MS);
    } catch (Throwable ignored) {
      // The harness still sees the line close, and the app's own handler must run whatever happens here.
    }
    if (next != null) next.uncaughtException(thread, error);
  }
}
