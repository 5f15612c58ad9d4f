package dev.backcourt.testapp.latework.time;

import android.os.SystemClock;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A thread that sleeps. */
final class Sleeps {
  private Sleeps() {}

  static void start(Journey journey, String way) {
    long ms = journey.ms(1);
    switch (way) {
      case "thread" -> twice(journey, () -> Thread.sleep(ms));
      case "nanos" -> twice(journey, () -> Thread.sleep(ms, 500));
      case "system-clock" -> twice(journey, () -> SystemClock.sleep(ms));
      case "time-unit" -> twice(journey, () -> TimeUnit.MILLISECONDS.sleep(ms));
      case "park" -> twice(journey, () -> park(TimeUnit.MILLISECONDS.toNanos(ms)));
      case "subclass" -> new Sleeper(journey).start();
      case "interrupted" -> interrupt(journey, () -> Thread.sleep(journey.ms(3)));
      case "system-clock-interrupted" -> interrupt(journey, () -> SystemClock.sleep(journey.ms(3)));
      default -> throw journey.unknown();
    }
  }

  private static void twice(Journey journey, Journey.Task sleep) {
    journey.inThread(() -> {
      sleep.run();
      journey.mark("first");
      sleep.run();
      journey.mark("second");
    });
  }

  private static void interrupt(Journey journey, Journey.Task sleep) {
    Thread thread = journey.inThread(() -> {
      journey.attempt(sleep);
      journey.mark("interrupted " + Thread.interrupted());
    });
    journey.after(1, thread::interrupt);
  }

  /** A park may end for no reason. */
  private static void park(long nanos) {
    long end = System.nanoTime() + nanos;
    for (long left = nanos; left > 0; left = end - System.nanoTime()) LockSupport.parkNanos(left);
  }

  /** Its call of sleep names this class and not Thread. */
  private static final class Sleeper extends Thread {
    private final Journey journey;

    Sleeper(Journey journey) {
      this.journey = journey;
    }

    @Override
    public void run() {
      try {
        sleep(journey.ms(1));
        journey.mark("woke");
      } catch (InterruptedException error) {
        journey.failed(error);
      }
    }
  }
}
