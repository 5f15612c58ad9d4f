package dev.backcourt.testapp.latework.time;

import android.os.SystemClock;

/** The task of a periodic timer. Its first run takes longer than a period, which tells a fixed rate from a fixed delay. */
final class Repeats {
  static final int PERIOD = 2;

  private final Journey journey;
  private int runs;

  Repeats(Journey journey) {
    this.journey = journey;
  }

  /** Returns whether that was the last run. */
  boolean run() {
    journey.mark("run " + ++runs);
    if (runs == 1) SystemClock.sleep(journey.ms(PERIOD + 1));
    return runs == 3;
  }
}
