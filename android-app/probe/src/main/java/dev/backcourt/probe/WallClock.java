package dev.backcourt.probe;

import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** The wall time that the app sees. It is set from the mock's clock, which also cancels the device's own skew. */
public final class WallClock {
  /** Each offset, by the device's time at which it was set. */
  private static final NavigableMap<Long, Long> history = new ConcurrentSkipListMap<>();

  private static volatile long offsetMs;

  private WallClock() {}

  static void set(long nowMs) {
    long deviceMs = System.currentTimeMillis();
    offsetMs = nowMs - deviceMs;
    history.put(deviceMs, offsetMs);
  }

  static void skip(long ms) {
    offsetMs += ms;
    history.put(System.currentTimeMillis(), offsetMs);
  }

  /** The offset just before this time on the device's own clock, or null if the process had not begun. */
  public static Long offsetAt(long deviceMs) {
    Map.Entry<Long, Long> entry = history.lowerEntry(deviceMs);
    return entry == null ? null : entry.getValue();
  }

  public static long offsetMs() {
    return offsetMs;
  }

  public static long nowMs() {
    return System.currentTimeMillis() + offsetMs;
  }
}
