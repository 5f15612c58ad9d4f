package dev.backcourt.probe;

import java.io.PrintWriter;
import java.io.StringWriter;

/** Hands the last events to the harness when the app crashes or exits, then lets it end as it would have. */
public final class ProcessEnd implements Thread.UncaughtExceptionHandler {
  private static final int FLUSH_TIMEOUT_MS = 10000;

  private static volatile ControlLine line;
  /** A handler that was installed by code outside the APK may call ours a second time. */
  private static volatile Throwable reported;

  private final Thread.UncaughtExceptionHandler next;

  /** @param next may be null */
  public ProcessEnd(Thread.UncaughtExceptionHandler next) {
    this.next = next;
  }

  static void watch(ControlLine open) {
    line = open;
    Thread.setDefaultUncaughtExceptionHandler(new ProcessEnd(Thread.getDefaultUncaughtExceptionHandler()));
  }

  /** A crash handler often ends by exiting, which adds nothing to the crash. */
  public static void exiting(String call) {
    if (reported == null) {
      StringBuilder stack = new StringBuilder();
      for (StackTraceElement frame : new Throwable().getStackTrace()) {
        if (!frame.getClassName().startsWith("dev.backcourt.probe.")) stack.append("\tat ").append(frame).append('\n');
      }
      new Event("exit").put("call", call).put("stack", stack.toString()).emit();
    }
    flush();
  }

  private static void flush() {
    try {
      if (line != null) line.flush().join(FLUSH_TIMEOUT_MS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** What the app would find installed if the probe were not there. */
  public static Thread.UncaughtExceptionHandler unwrap(Thread.UncaughtExceptionHandler handler) {
    return handler instanceof ProcessEnd ? ((ProcessEnd) handler).next : handler;
  }

  @Override
  public void uncaughtException(Thread thread, Throwable error) {
    try {
      if (reported != error) report(error);
    } catch (Throwable ignored) {
      // The harness still sees the line close, and the app's own handler must run whatever happens here.
    }
    if (next != null) next.uncaughtException(thread, error);
  }

  private static void report(Throwable error) {
    reported = error;
    // Log.getStackTraceString would hide any trace that holds an UnknownHostException.
    StringWriter stack = new StringWriter();
    error.printStackTrace(new PrintWriter(stack));
    new Event("crash").put("error", error.toString()).put("stack", stack.toString()).emit();
    flush();
  }
}
