package dev.backcourt.probe.time;

import java.util.regex.Pattern;

/** Says whose a timer is. */
final class Names {
  private static final Pattern PLUMBING = Pattern.compile("(java|jdk|sun|android|kotlinx?|dev\\.backcourt\\.probe)\\..*");

  private Names() {}

  static String of(Object work) {
    return (work instanceof Countdown ? ((Countdown) work).timer : work).getClass().getName();
  }

  /** With the class of the app in which it waits. */
  static String ofWaiting(Thread thread) {
    for (StackTraceElement frame : thread.getStackTrace()) {
      if (PLUMBING.matcher(frame.getClassName()).matches()) continue;
      return "thread " + thread.getName() + ", in " + frame.getClassName();
    }
    return "thread " + thread.getName();
  }
}
