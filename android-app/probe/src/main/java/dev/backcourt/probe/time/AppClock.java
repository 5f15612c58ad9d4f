package dev.backcourt.probe.time;

/** The monotonic time that the app sees: the device's, and all that the test has skipped. */
public final class AppClock {
  public static final long NANOS_PER_MS = 1000000;

  private static volatile long skippedNanos;

  private AppClock() {}

  public static long nanoTime() {
    return System.nanoTime() + skippedNanos;
  }

  public static long skippedNanos() {
    return skippedNanos;
  }

  public static long skippedMs() {
    return skippedNanos / NANOS_PER_MS;
  }

  /** Only {@link Deadlines} may, since timers fall due by it. */
  static void skip(long ms) {
    skippedNanos += ms * NANOS_PER_MS;
  }
}
