package dev.backcourt.testapp.latework.time;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.Executors;

/** Timers that come again every unit, for ever, and do nothing. A unit of 0 is a timer with no delay. */
final class EndlessTimers {
  private EndlessTimers() {}

  static void start(Journey journey, String way) {
    switch (way) {
      case "handler" -> new Ticker(journey).run();
      case "executor" -> Executors.newSingleThreadScheduledExecutor().scheduleWithFixedDelay(() -> {}, 0, journey.ms(1), MILLISECONDS);
      case "sleep" -> journey.inThread(() -> {
        while (true) Thread.sleep(journey.ms(1));
      });
      default -> throw journey.unknown();
    }
  }

  private static final class Ticker implements Runnable {
    private final Journey journey;

    Ticker(Journey journey) {
      this.journey = journey;
    }

    @Override
    public void run() {
      journey.after(1, this);
    }
  }
}
