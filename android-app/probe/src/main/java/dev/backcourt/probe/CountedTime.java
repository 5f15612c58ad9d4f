package dev.backcourt.probe;

/** The time that counts against the app. */
public final class CountedTime {
  private CountedTime() {}

  public static long nowMs() {
    return System.nanoTime() / 1000000 - excusedMs();
  }

  /** What the embedded device has spent so far on its own work, or waiting for a core. Real Android sets no such property. */
  static long excusedMs() {
    return Long.getLong("backcourt.excusedMs", 0);
  }
}
