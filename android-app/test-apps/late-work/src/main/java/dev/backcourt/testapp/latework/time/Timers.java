package dev.backcourt.testapp.latework.time;

import java.util.Date;
import java.util.Timer;
import java.util.TimerTask;

/** java.util.Timer, which goes by the wall clock. */
final class Timers {
  private Timers() {}

  static void start(Journey journey, String way) {
    Timer timer = new Timer("alarm");
    switch (way) {
      case "once" -> {
        timer.schedule(task(() -> journey.mark("second")), journey.ms(2));
        timer.schedule(task(() -> journey.mark("first on " + Thread.currentThread().getName())), journey.ms(1));
      }
      case "date" -> timer.schedule(task(() -> {
        journey.mark("first");
        timer.schedule(task(() -> journey.mark("second")), dateIn(journey.ms(2)));
      }), dateIn(journey.ms(1)));
      case "fixed-delay" -> timer.schedule(repeating(journey), journey.ms(1), journey.ms(Repeats.PERIOD));
      case "fixed-rate" -> timer.scheduleAtFixedRate(repeating(journey), journey.ms(1), journey.ms(Repeats.PERIOD));
      case "lateness" -> timer.scheduleAtFixedRate(new TimerTask() {
        private int runs;

        @Override
        public void run() {
          journey.mark("late by " + (System.currentTimeMillis() - scheduledExecutionTime() + journey.ms(1) / 10) / journey.ms(1));
          if (++runs == 2) super.cancel();
        }
      }, journey.ms(1), journey.ms(2));
      case "super" -> new Timer() {
        void later(TimerTask task) {
          super.schedule(task, journey.ms(1));
        }
      }.later(task(() -> journey.mark("ran")));
      case "task-cancelled" -> {
        TimerTask cancelled = task(() -> journey.mark("cancelled"));
        timer.schedule(task(() -> journey.mark("stopped " + cancelled.cancel())), journey.ms(1));
        timer.schedule(cancelled, journey.ms(2));
        timer.schedule(task(() -> journey.mark("kept")), journey.ms(3));
      }
      case "cancelled" -> {
        timer.schedule(task(timer::cancel), journey.ms(1));
        timer.schedule(task(() -> journey.mark("cancelled")), journey.ms(2));
        journey.after(3, () -> journey.attempt(() -> timer.schedule(task(() -> journey.mark("refused")), 0)));
      }
      default -> throw journey.unknown();
    }
  }

  private static Date dateIn(long ms) {
    return new Date(System.currentTimeMillis() + ms);
  }

  private static TimerTask task(Runnable action) {
    return new TimerTask() {
      @Override
      public void run() {
        action.run();
      }
    };
  }

  private static TimerTask repeating(Journey journey) {
    Repeats repeats = new Repeats(journey);
    return new TimerTask() {
      @Override
      public void run() {
        if (repeats.run()) cancel();
      }
    };
  }
}
