package dev.backcourt.probe;

/** The wall time that the app sees. It is set from the mock's clock, which also cancels the device's own skew. */
public final class WallClock {
  private static volatile long offsetMs;

  private WallClock() {}

  static void set(long nowMs) {
    offsetMs = nowMs - System.currentTimeMillis();
  }

  public static long offsetMs() {
    return offsetMs;
  }

  public static long nowMs() {
    return System.currentTimeMillis() + offsetMs;
  }
}
