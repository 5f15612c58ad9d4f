package dev.backcourt.testapp.latework.time;

import android.os.SystemClock;
import java.util.function.LongSupplier;

/** How much time a clock says has passed during a delay. */
final class Clocks {
  private Clocks() {}

  static void start(Journey journey, String way) {
    LongSupplier clockMs = switch (way) {
      case "nano-time" -> () -> System.nanoTime() / 1_000_000;
      case "uptime" -> SystemClock::uptimeMillis;
      case "elapsed-realtime" -> SystemClock::elapsedRealtime;
      case "elapsed-realtime-nanos" -> () -> SystemClock.elapsedRealtimeNanos() / 1_000_000;
      case "wall" -> System::currentTimeMillis;
      default -> throw journey.unknown();
    };
    long start = clockMs.getAsLong();
    // A post may be late, and two clocks may differ by a millisecond.
    journey.after(2, () -> journey.mark("passed " + (clockMs.getAsLong() - start + journey.ms(1) / 10) / journey.ms(1)));
  }
}
